// The repository itself, as a maintainer or the Deploy button uses it.
import { spawn } from "node:child_process";
import { expect, onTestFinished, test } from "vitest";
import { change, folderFor, SOURCES, serve, sh, vercelBuild } from "./support";

async function clone(name) {
  const folder = folderFor(name);
  await sh(`git clone -q ${SOURCES.clone} ${folder}`);
  return folder;
}

test("vercel build traces the view, and npm run dev:core brings an edit of the runtime to next dev", async () => {
  const folder = await clone("with-npm");
  await sh("npm ci", folder);
  expect(Object.keys((await vercelBuild(folder, "mcp")).filePathMap)).toContain(
    ".views/all.json.br",
  );
  expect(await sh("git status --porcelain", folder)).toBe("");

  const { origin } = await serve(folder, {}, { command: "dev" });
  const status = () =>
    fetch(`${origin}/health`)
      .then((response) => response.json())
      .then(({ status }) => status, String);
  expect(await status()).toBe("ok");
  // In a process group of its own, so that npm's children end with it.
  const watcher = spawn("npm", ["run", "dev:core"], { cwd: folder, detached: true });
  onTestFinished(() => void process.kill(-watcher.pid));
  let output = "";
  watcher.stdout.on("data", (chunk) => {
    output += chunk;
  });
  await expect.poll(() => output).toMatch(/watching|build finished/i);
  change(folder, {
    "packages/core/src/http/health.ts": (code) => code.replace('"ok"', '"edited"'),
  });
  await expect.poll(status).toBe("edited");
});

test("pnpm installs and builds it", async () => {
  const folder = await clone("with-pnpm");
  await sh("npx -y -p node@24 -p pnpm@11 -c 'pnpm install && pnpm run build'", folder, { CI: "" });
  const { origin } = await serve(folder);
  expect(await sh(`npm run smoke -- ${origin}`, folder)).toMatch(/PASS.*2026 view world_clock/);
});
