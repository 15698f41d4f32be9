// The template and the runtime that this CLI was built with.
import { hash } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Files, readJson } from "./files.ts";
import { tryGit } from "./shell.ts";

export const CORE = "@next-mcp-starter/core";

export interface Template {
  /** Every file of the repository. */
  files: Files;
  version: string;
  /** The runtime, unless this CLI was published and projects can install it from the registry. */
  tarball?: { path: string; content: Buffer };
  /** Where npx can get this CLI again, if that is known. */
  source?: string;
  /** The folder that this CLI runs from: a clone, or an installed package. */
  folder: string;
}

const DIST = fileURLToPath(new URL("../dist", import.meta.url));

export function loadTemplate(): Template {
  const { files: encoded, isPublished } = JSON.parse(
    readFileSync(join(DIST, "template.json"), "utf8"),
  );
  const files: Files = new Map(
    Object.entries<string>(encoded).map(([path, base64]) => [path, Buffer.from(base64, "base64")]),
  );
  const { version } = readJson(files, "packages/core/package.json");
  const repository = resolve(DIST, "../../..");
  const folder = existsSync(join(repository, "scripts/init/init.mjs")) ? repository : dirname(DIST);
  if (isPublished) return { files, version, folder, source: "create-next-mcp-starter@latest" };

  // The name follows the bytes, because a lockfile rejects a tarball that changes under one name.
  const content = readFileSync(join(DIST, "core.tgz"));
  const path = `vendor/next-mcp-starter-core-${version}-${hash("sha256", content).slice(0, 8)}.tgz`;
  return { files, version, folder, tarball: { path, content }, source: findSource(folder) };
}

/** Whether the project in the current folder is the very copy of the template that is running. */
export function isOwnCopy({ folder }: Template): boolean {
  return realpathSync(folder) === realpathSync(".");
}

/** The spec that npx installed, or the git remote of a clone, without any credentials. */
function findSource(folder: string): string | undefined {
  const installer = join(folder, "../../package.json");
  let source = "";
  if (basename(dirname(folder)) === "node_modules" && existsSync(installer)) {
    source = JSON.parse(readFileSync(installer, "utf8")).dependencies?.[basename(folder)] ?? "";
    if (source.startsWith("file:")) return resolve(dirname(installer), source.slice(5));
  } else if (existsSync(join(folder, ".git"))) {
    const remote = tryGit(["remote", "get-url", "origin"], folder)?.trim();
    const url = remote?.replace(/^(\w+@[\w.-]+):/, "ssh://$1/").replace(/^\//, "file:///");
    source = url ? `git+${url}` : "";
  }
  return source.includes(":") ? source.replace(/(?<=https?:\/\/)[^/]*@|\?[^#]*/g, "") : undefined;
}
