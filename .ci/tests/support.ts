import { exec, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, onTestFinished } from "vitest";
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
const ENV = { ...Object.fromEntries(inherited), ...IDENTITY, PATH, NO_COLOR: "1" };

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

export { change, read } from "@/tests/support/files";

export const commit = (folder) => sh("git init -q && git add -A && git commit -qm work", folder);

/** The committed template: as npx takes it, and as a clone with nothing installed. */
export async function sources() {
  await sh(`git clone -q "${ROOT}" source && git -C source remote remove origin`);
  const tarball = (await sh("npm pack --silent ./source")).trim();
  return {
    tarball: join(work, tarball),
    git: `git+file://${work}/source`,
    clone: join(work, "source"),
  };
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
