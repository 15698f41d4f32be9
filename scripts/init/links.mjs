import { posix } from "node:path";

/**
 * A line of the docs that links to a page is about it, and goes where that page has gone.
 * @type {(text: string, path: string, pages: { has(path: string): boolean }) => string}
 */
export function withoutDeadLinks(text, path, pages) {
  /** @type {(line: string) => boolean} */
  const isLive = (line) =>
    [...line.matchAll(/\]\(([\w./-]+)[#)]/g)].every(([, link = ""]) =>
      pages.has(posix.join(posix.dirname(path), link)),
    );
  const kept = text.split("\n").filter(isLive).join("\n");
  return `${kept.replace(/\n{3,}/g, "\n\n").trimEnd()}\n`;
}
