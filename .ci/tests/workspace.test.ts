// The repository itself, as a maintainer or the Deploy button uses it.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { change, folderFor, SOURCES, serve, sh, vercelBuild } from "./support";

async function clone(name) {
  const folder = folderFor(name);
  await sh(`git clone -q ${SOURCES.clone} ${folder}`);
  return folder;
}

test("vercel build makes a function under 6 MB, and npm run dev:core brings an edit of the runtime to next dev", async () => {
  const folder = await clone("with-npm");
  await sh("npm ci", folder);
  expect(await sh("git status --porcelain", folder)).toBe("");
  // Every view is part of the function, so its size is measured with ten, and with two recipes.
  await sh("node scripts/init/init.mjs --update --with jobs,skills", folder);
  await sh(
    "for n in 2 3 4 5 6 7 8 9 10; do cp world-clock.view.tsx copy-$n.view.tsx; done",
    join(folder, "server/tools/world-clock"),
  );
  const { filePathMap } = await vercelBuild(folder, "mcp");
  const views = brotliDecompressSync(readFileSync(join(folder, filePathMap[".views/all.json.br"])));
  expect(Object.keys(JSON.parse(views))).toHaveLength(10);
  const built = ".vercel/output/functions/mcp.func";
  const own = readdirSync(join(folder, built), { recursive: true }).map((path) =>
    join(built, path),
  );
  const files = [...own, ...Object.values(filePathMap)].map((path) => statSync(join(folder, path)));
  const megabytes = files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0) / 1e6;
  console.log(`The /mcp function with ten views, jobs and skills: ${megabytes.toFixed(1)} MB`);
  expect(megabytes).toBeLessThan(6);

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
