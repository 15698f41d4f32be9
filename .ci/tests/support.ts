import { exec, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, inject, onTestFinished } from "vitest";
import { change, read } from "@/tests/support/files";
import { freePort, ROOT } from "@/tests/support/production";

export const work = mkdtempSync(join(tmpdir(), "mcp-long-"));
afterAll(() => rmSync(work, { recursive: true }));

// Vitest's own NODE_ENV would have Next skip .env.local, and npm's variables would steer npx.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(NODE_ENV$|VITEST|npm_(?!config_(registry|userconfig|cache)$))/.test(name),
);
const IDENTITY = {
  GIT_AUTHOR_NAME: "t",
  GIT_COMMITTER_NAME: "t",
  GIT_AUTHOR_EMAIL: "t@example.com",
  GIT_COMMITTER_EMAIL: "t@example.com",
};
const PATH = `${work}/tools/node_modules/.bin:${process.env.PATH}`;
export const ENV = { ...Object.fromEntries(inherited), ...IDENTITY, PATH, NO_COLOR: "1" };

/** Runs a shell command that must succeed, and gives all that it printed. */
export function sh(command, cwd = work, env = {}) {
  return new Promise((resolve, reject) => {
    exec(
      `(${command}) 2>&1`,
      { cwd, env: { ...ENV, ...env }, maxBuffer: 2 ** 28, shell: "bash" },
      (error, output) =>
        error
          ? reject(new Error(`${command} failed in ${cwd}:\n${output.slice(-6000)}`))
          : resolve(output),
    ).stdin.end();
  });
}

export { change, read };

export const commit = (folder) =>
  sh("git init -q && git add -A && git commit -q --allow-empty -m work", folder);

/** The committed template, in each form that users run the CLI from. The global setup made them. */
export const SOURCES = inject("sources");

/** The command that runs the CLI from one of those. */
export const cliFrom = (source) =>
  source === SOURCES.clone
    ? `node ${source}/scripts/init/init.mjs`
    : `npx -y -p ${source} next-mcp-starter`;

/** Unpacks a commit, as a ZIP download of it would be. */
export async function unpackRelease(id) {
  const folder = mkdtempSync(join(work, `${id}-`));
  await sh(`git -C "${ROOT}" archive ${id} | tar -x -C ${folder}`);
  return folder;
}

/** A path in the work folder, which is removed when the test ends. */
export function folderFor(name) {
  onTestFinished(() => rmSync(join(work, name), { recursive: true, force: true }));
  return join(work, name);
}

/** Runs Vercel's own build with no account, and returns the configuration of one route's function. */
export async function vercelBuild(folder, route) {
  const settings = { framework: "nextjs", installCommand: "" };
  change(folder, {
    ".vercel/project.json": JSON.stringify({ orgId: ".", projectId: ".", settings }),
  });
  await sh("npx -y vercel@58.4.4 build --prod", folder, {
    VERCEL_TELEMETRY_DISABLED: "1",
    NO_UPDATE_NOTIFIER: "1",
  });
  return JSON.parse(read(folder, `.vercel/output/functions/${route}.func/.vc-config.json`));
}

export async function serve(cwd, env = {}, { port = undefined, command = "start" } = {}) {
  const origin = `http://127.0.0.1:${port ?? (await freePort())}`;
  const args = [
    "node_modules/next/dist/bin/next",
    command,
    "-H",
    "127.0.0.1",
    "-p",
    new URL(origin).port,
  ];
  const child = spawn(process.execPath, args, { cwd, env: { ...ENV, ...env } });
  const closed = once(child, "close");
  const server = {
    origin,
    output: "",
    stop: () => child.kill(command === "dev" ? "SIGTERM" : "SIGKILL") && closed,
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      server.output += chunk;
    });
  }
  onTestFinished(async () => void (await server.stop()));
  await expect.poll(() => fetch(origin).then(({ status }) => status, String)).toBe(200);
  return server;
}
