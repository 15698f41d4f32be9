import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const NEXT = join(ROOT, "node_modules/next/dist/bin/next");
const DIST = join(ROOT, "packages/core/dist");
const PRODUCTION = { NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" };

export const folderOf = (app) => join(ROOT, ".scratch", app);

/** Runs Node to its end, whatever the exit code. */
export function node(args, { env = {}, cwd = ROOT, input = "" } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 26 };
    const child = execFile(process.execPath, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? error.code : 0, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}

export const script = (file, args, options) =>
  node(
    [join(ROOT, "node_modules/tsx/dist/cli.mjs"), join(ROOT, "scripts", file), ...args],
    options,
  );

/** Runs the bundled smoke test, which starts much sooner than the script that needs tsx. */
export const smoke = (args, env = {}) => node([join(DIST, "mcp-smoke.js"), ...args], { env });

/** Builds the named view of the project in `cwd`, or all of its views. */
export const buildViews = (args, options) => node([join(DIST, "view/build.js"), ...args], options);

/** Rebuilds the package's dist folder, which production builds and scripts use. */
export async function buildCore() {
  const { code, stdout, stderr } = await node(["packages/core/scripts/build.mjs"]);
  if (code !== 0) throw new Error(`The build of the package failed:\n${stdout}${stderr}`);
}

/**
 * Copies the project with some files replaced, so that your own .next is left alone. The copy finds
 * the package, like every other dependency, in the root's node_modules.
 */
export function copyProject(app, files = {}) {
  const folder = folderOf(app);
  rmSync(folder, { recursive: true, force: true });
  for (const name of readdirSync(ROOT)) {
    if (
      /^(\.|node_modules$|package-lock|bench$|docs$|packages$|recipes$|tsconfig.tsbuildinfo$)/.test(
        name,
      )
    )
      continue;
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  }
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    if (text === null) rmSync(join(folder, path), { recursive: true });
    else writeFileSync(join(folder, path), text);
  }
  return folder;
}

/** Every file under a folder of the project, by its path from there. */
export function filesIn(name) {
  const folder = join(ROOT, name);
  const paths = readdirSync(folder, { recursive: true }).filter((path) =>
    statSync(join(folder, path)).isFile(),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path))]));
}

/** tests/fixtures/extended, to be laid over a copy, with its form put on the landing page. */
export function extendedFiles() {
  const page = readFileSync(join(ROOT, "app/page.tsx"), "utf8").replace(
    "</main>",
    "<Own /></main>",
  );
  return {
    ...filesIn("tests/fixtures/extended"),
    "app/page.tsx": `import { Own } from "./own";\n${page}`,
  };
}

/** Every recipe, added by hand to a server that has moved to /api/mcp. */
export function recipesFiles() {
  const read = (path) => readFileSync(join(ROOT, path), "utf8");
  const copies = Object.entries(filesIn("recipes")).map(([path, text]) => [`server/${path}`, text]);
  return {
    server: null,
    "app/mcp": null,
    "app/api/mcp/route.ts": read("app/mcp/route.ts").replace("../guards", "@/app/guards"),
    ...Object.fromEntries(copies),
    "server/index.ts": read("tests/fixtures/recipes-server.ts"),
    "server/types.ts": read("tests/fixtures/types.ts"),
    "server/count.view.tsx": read("tests/fixtures/count.view.tsx"),
    // A skill's samples are data, to the build's type check and to the tests.
    "server/skills/library/release-notes/sample.ts": 'import { a } from "not-installed";',
    "server/skills/library/release-notes/sample.test.js": "throw new Error();",
  };
}

export async function build(app, files = {}) {
  copyProject(app, files);
  await buildCopy(app);
}

/** Runs `next build` in a copy that exists already. An error calls the copy `label`. */
export async function buildCopy(app, label = app) {
  const cwd = folderOf(app);
  const { code, stdout, stderr } = await node([NEXT, "build"], { cwd, env: PRODUCTION });
  if (code !== 0) throw new Error(`The build of ${label} failed:\n${stdout}${stderr}`);
}

let lastPort = process.pid;

/** From a range of this worker's own, below those that the system hands out, so that none takes it meanwhile. */
export async function freePort() {
  const port = 11_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 40) * 500 + (++lastPort % 500);
  const server = createServer().listen(port, "127.0.0.1");
  const isFree = await once(server, "listening").then(Boolean, () => false);
  await once(server.close(), "close");
  return isFree ? port : freePort();
}

/** Starts Next on loopback. Its output is kept, unless it goes to the file `logTo`. */
export function launch(app, port, env = {}, logTo = "pipe", more = []) {
  const command = env.NODE_ENV === "development" ? "dev" : "start";
  const args = [NEXT, command, "-H", "127.0.0.1", "-p", String(port), ...more];
  // A busy server would close an idle connection just as a test sends on it.
  if (command === "start") args.push("--keepAliveTimeout", "300000");
  const child = spawn(process.execPath, args, {
    cwd: folderOf(app),
    env: { ...process.env, ...PRODUCTION, ...env },
    stdio: ["ignore", logTo, logTo],
  });
  const origin = `http://127.0.0.1:${port}`;
  const exited = once(child, "close");
  const server = {
    child,
    origin,
    url: `${origin}/mcp`,
    output: "",
    exited,
    logs: () =>
      server.output
        .split("\n")
        .slice(0, -1)
        .filter((line) => line.startsWith("{"))
        .map((line) => JSON.parse(line)),
    async stop() {
      // `next dev` has a child of its own to end.
      child.kill(command === "dev" ? "SIGTERM" : "SIGKILL");
      await exited;
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (chunk) => {
      server.output += chunk;
    });
  }
  return server;
}

export async function start(
  app,
  env = {},
  { port = undefined, logTo = undefined, args = [] } = {},
) {
  const server = launch(app, port ?? (await freePort()), env, logTo, args);
  for (let tries = 0; tries < 600 && server.child.exitCode === null; tries++) {
    if (await fetch(`${server.origin}/health`).catch(() => undefined)) return server;
    await sleep(50);
  }
  await server.stop();
  throw new Error(`${app} did not start:\n${server.output}`);
}
