import { posix } from "node:path";

/**
 * The paths that an import may stand for, by the `paths` in the text of a tsconfig.json.
 * @type {(tsconfig: string, name: string) => string[]}
 */
export function aliasTargets(tsconfig, name) {
  const { baseUrl = ".", paths = {} } = parseWithComments(tsconfig).compilerOptions ?? {};
  // As in TypeScript, the longest pattern that fits is the only one that counts.
  const [pattern] = Object.keys(paths)
    .filter((one) => (one.endsWith("*") ? name.startsWith(one.slice(0, -1)) : one === name))
    .sort((a, b) => b.length - a.length);
  if (!pattern) return [];
  const rest = name.slice(pattern.length - 1);
  /** @type {string[]} */
  const targets = paths[pattern];
  return targets.map((target) => posix.join(baseUrl, target.split("*").join(rest)));
}

/** @type {(text: string) => any} */
function parseWithComments(text) {
  const plain = text.replace(/("(?:\\.|[^"\\])*")|\/\/.*|\/\*[\s\S]*?\*\//g, "$1");
  return JSON.parse(plain.replace(/,(?=\s*[}\]])/g, "").trim());
}
