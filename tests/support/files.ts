import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { put } from "./machine";

export const read = (folder, path) => readFileSync(join(folder, path), "utf8");
export const has = (folder, path) => existsSync(join(folder, path));

/** Writes files, removes them with null, or edits them with a function that must change them. */
export function change(folder, changes) {
  for (const [path, edit] of Object.entries(changes)) {
    const before = typeof edit === "function" ? read(folder, path) : undefined;
    const text = before === undefined ? edit : edit(before);
    expect(text, path).not.toBe(before);
    if (text === null) rmSync(join(folder, path), { recursive: true });
    else put(join(folder, path), text);
  }
  return folder;
}
