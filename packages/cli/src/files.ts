import { isUtf8 } from "node:buffer";
import { hash } from "node:crypto";

/** File contents by path. Paths use forward slashes, and text uses LF line endings. */
export type Files = Map<string, Buffer>;

/** The content's git blob id. */
export function hashOf(content: Buffer): string {
  return hash("sha1", Buffer.concat([Buffer.from(`blob ${content.length}\0`), content]));
}

export function isSame(a: Buffer | undefined, b: Buffer | undefined): boolean {
  return a && b ? a.equals(b) : a === b;
}

/** Converts CRLF to LF, except in binary files. */
export function toLf(content: Buffer): Buffer {
  if (content.includes(0) || !content.includes("\r\n")) return content;
  return Buffer.from(content.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
}

export function readText(files: Files, path: string): string {
  return String(files.get(path) ?? "");
}

/** Returns `{}` for a missing file. */
// biome-ignore lint/suspicious/noExplicitAny: the caller knows the file's format.
export function readJson(files: Files, path: string): any {
  const content = files.get(path) ?? Buffer.from("{}");
  if (!isUtf8(content) || content.includes(0))
    throw new Error(`${path} is not UTF-8. Save it as UTF-8 first.`);
  try {
    return JSON.parse(String(content).trim());
  } catch {
    throw new Error(`${path} is not valid JSON.`);
  }
}

export function toJson(value: unknown, indent = "  "): Buffer {
  return Buffer.from(`${JSON.stringify(value, null, indent)}\n`);
}

/** Replaces part of a template file, and throws if the part is not there. */
export function replaceIn(files: Files, path: string, part: string | RegExp, next: string): void {
  const text = readText(files, path);
  const isFound = typeof part === "string" ? text.includes(part) : text.search(part) >= 0;
  if (!isFound) throw new Error(`The template is damaged: ${path} does not contain ${part}.`);
  files.set(path, Buffer.from(text.replace(part, () => next)));
}

/** The files of one folder, with their paths moved to another. */
export function copyFolder(files: Files, from: string, to: string): [string, Buffer][] {
  return [...files]
    .filter(([path]) => path.startsWith(from))
    .map(([path, content]) => [to + path.slice(from.length), content]);
}
