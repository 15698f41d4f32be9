// Lists the repository's files without git or any package, so that it works in a bare ZIP download.
import { hash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

const INCLUDED = `.ci .github app bench components docs packages public recipes scripts server tests
  .env.example .gitattributes .gitignore AGENTS.md CHANGELOG.md CONTRIBUTING.md LICENSE README.md
  SECURITY.md biome.json instrumentation.ts knip.json next.config.ts package-lock.json package.json
  pnpm-workspace.yaml postcss.config.mjs proxy.ts tsconfig.json vercel.json vitest.config.ts`.split(
  /\s+/,
);
const IGNORED =
  /(^|\/)(\.DS_Store|node_modules|\.env(?!\.example).*)$|\.(tgz|tsbuildinfo)$|^packages\/\w+\/(dist|docs|LICENSE|CHANGELOG\.md)$/;

/** File contents by path, with LF line endings. */
export function readTemplateFiles() {
  const files = new Map();
  function add(path) {
    const full = join(ROOT, path);
    if (IGNORED.test(path) || !existsSync(full)) return;
    if (statSync(full).isFile()) files.set(path, toLf(readFileSync(full)));
    else for (const name of readdirSync(full).sort()) add(`${path}/${name}`);
  }
  for (const path of INCLUDED) add(path);
  return files;
}

/** Changes whenever a file does, and so tells whether the CLI's build is current. */
export function fingerprint(files) {
  return hash(
    "sha256",
    [...files].map(([path, content]) => `${path} ${hash("sha256", content)}`).join("\n"),
  );
}

function toLf(content) {
  if (content.includes(0)) return content;
  return Buffer.from(content.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
}
