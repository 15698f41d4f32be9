// Lets clients past an app's middleware by its matcher, which every kind of middleware has alike.
import { METADATA, sourceOf } from "./inspect-app.mjs";

/**
 * The step for the app's middleware, unless it has none or that leaves our paths alone.
 * @type {(project: import("./files.mjs").Files, app: import("./types").App) => string | undefined}
 */
export function middlewareStep(project, { root, path, hasMetadata }) {
  const name = new RegExp(`^${root}(proxy|middleware)\\.[jt]s$`);
  const file = [...project.keys()].find((one) => name.test(one));
  if (!file) return undefined;
  // Only what our own routes answer: any other path under /.well-known may be a page of the app's.
  const paths = [path, METADATA + path, ...(hasMetadata ? [] : [METADATA])];
  const notOurs = `(?!(?:${paths.map((one) => one.slice(1).replaceAll(".", "\\.")).join("|")})$)`;
  const why = `Clients have no cookie, and follow no redirect. If ${file} asks for a login or redirects, leave our paths out of it`;

  const source = sourceOf(project, file);
  const everything = JSON.stringify(`/(${notOurs}.*)`);
  if (!/\bmatcher\b/.test(source)) {
    return `${why}. Add this, or put the matcher in the config that it has:\n      export const config = { matcher: [${everything}] };`;
  }
  const matchers = matchersIn(source);
  if (matchers.length === 0) return `${why}, as this matcher does:\n      ${everything}`;
  const inTheWay = matchers.filter(({ pattern }) => paths.some((one) => matches(pattern, one)));
  if (inTheWay.length === 0) return undefined;
  const isOnlyForOAuth = !inTheWay.some(({ pattern }) => matches(pattern, path));
  const changes = inTheWay.map(({ literal, pattern }) => {
    const narrower = `/(${notOurs}${pattern.replace(/^\(\?:\/(.*)\)\?$/, "/$1").slice(1)})`;
    return `\n      replace ${literal}\n      with    ${JSON.stringify(narrower)}`;
  });
  return `${isOnlyForOAuth ? "Only if you turn on OAuth: " : ""}${why}. In its matcher,${changes.join("")}`;
}

/** @type {(pattern: string, path: string) => boolean} */
function matches(pattern, path) {
  return new RegExp(`^${pattern}$`).test(path);
}

/**
 * Each path of the matcher: as it is written, and as a regular expression with no capturing group.
 * @type {(source: string) => { literal: string, pattern: string }[]}
 */
function matchersIn(source) {
  const after = source.slice(source.search(/\bmatcher["']?\s*:/));
  const tokens = after.matchAll(/(["'`])(?:\\.|(?!\1).)*\1|\/\/.*|[[\]]/g);
  const matchers = [];
  let depth = 0;
  for (const [token] of tokens) {
    if (token.startsWith("//")) continue;
    if (token === "[") depth++;
    else if (token === "]") depth--;
    else if (token[1] === "/")
      matchers.push({ literal: token, pattern: toPattern(token.slice(1, -1)) });
    if (depth === 0) break;
  }
  return matchers;
}

const PARAMETERS = { "": "/[^/]+", "?": "(?:/[^/]+)?", "*": "(?:/.*)?", "+": "/.+" };

/** @type {(written: string) => string} */
function toPattern(written) {
  return written
    .replace(/\\(.)/g, "$1")
    .replace(/(?<!\?):\w+(?=\()/g, "")
    .replace(/(?<!\\)\((?!\?)/g, "(?:")
    .replace(/\/:\w+([?*+]?)/g, (_all, count) => Reflect.get(PARAMETERS, count));
}
