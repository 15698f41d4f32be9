// How a file that we gave is known again.
import { hash } from "node:crypto";

/** @typedef {import("./types").Gift} Gift */

/**
 * As git names the content, so that it can be found in the owner's history.
 * @type {(content: Buffer) => string}
 */
export function idOf(content) {
  return hash("sha1", Buffer.concat([Buffer.from(`blob ${content.length}\0`), content]));
}

/**
 * The same whatever a formatter has done to it: a hash of all but the characters that one changes.
 * @type {(path: string, content: Buffer) => string}
 */
export function shapeOf(path, content) {
  const layout = path.endsWith(".md")
    ? /[\s"'`;,()|*_\\-]/g
    : /[\s"';,()\\]|(?<=[=:<(]\s*)\|(?!\|)/g;
  const bare = content.includes(0) ? content : content.toString("latin1").replace(layout, "");
  return hash("sha256", bare).slice(0, 12);
}

/** @type {(path: string, content: Buffer) => Gift} */
export function giftOf(path, content) {
  return { id: idOf(content), shape: shapeOf(path, content), content: () => content };
}

/**
 * The share of their lines that two texts have in common, from 0 to 1.
 * @type {(a: Buffer | undefined, b: Buffer | undefined) => number}
 */
export function likeness(a, b) {
  /** @type {(text: Buffer | undefined) => Set<string>} */
  const linesOf = (text) => new Set(String(text ?? "").match(/\w.*\w/g));
  const [left, right] = [linesOf(a), linesOf(b)];
  return [...left].filter((line) => right.has(line)).length / Math.max(left.size, right.size, 1);
}

/** @type {(files: import("./files.mjs").Files) => Map<string, Gift>} */
export function giftsOf(files) {
  return new Map([...files].map(([path, content]) => [path, giftOf(path, content)]));
}
