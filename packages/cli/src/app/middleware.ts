// Lets MCP clients past an app's middleware through its matcher, which every middleware has.
import type { Files } from "../files.ts";
import { METADATA } from "../generate/app.ts";
import type { App } from "../manifest.ts";
import { readCode } from "./inspect.ts";

interface Matcher {
  /** As it is written in the source. */
  literal: string;
  /** As a regular expression with no capturing group. */
  pattern: string;
}

const PARAMETERS: Record<string, string> = {
  "": "/[^/]+",
  "?": "(?:/[^/]+)?",
  "*": "(?:/.*)?",
  "+": "/.+",
};

export function* middlewareSteps(project: Files, app: App): Generator<string> {
  const name = new RegExp(`^${app.root}(proxy|middleware)\\.[jt]s$`);
  const file = [...project.keys()].find((one) => name.test(one));
  const source = file ? readCode(project, file) : "";
  const step = file && matcherStep(file, source, app);
  if (step) yield step;
  if (source.includes("@clerk/")) {
    yield `Clerk's auth() throws on a path that its middleware skips. If a tool or verifyToken calls auth(), keep ${app.path} in the matcher instead, and make sure that the middleware does not call auth.protect() for it.`;
  }
}

function matcherStep(file: string, source: string, { path, hasMetadata }: App): string | undefined {
  // Only the paths that our routes answer, because any other under /.well-known may be the app's.
  const paths = [path, METADATA + path, ...(hasMetadata ? [] : [METADATA])];
  const notOurs = `(?!(?:${paths.map((one) => one.slice(1).replaceAll(".", "\\.")).join("|")})$)`;
  const why = `MCP clients have no cookie, and follow no redirect. If ${file} asks for a login or redirects, exclude the server's paths from it`;
  const everythingElse = JSON.stringify(`/(${notOurs}.*)`);
  if (!/\bmatcher\b/.test(source)) {
    return `${why}. Add this, or add the matcher to its existing config:\n      export const config = { matcher: [${everythingElse}] };`;
  }
  const matchers = findMatchers(source);
  if (matchers.length === 0) return `${why}, as this matcher does:\n      ${everythingElse}`;

  const matches = ({ pattern }: Matcher, url: string): boolean =>
    new RegExp(`^${pattern}$`).test(url);
  const blocking = matchers.filter((matcher) => paths.some((url) => matches(matcher, url)));
  if (blocking.length === 0) return undefined;
  const changes = blocking.map(({ literal, pattern }) => {
    const excluding = `/(${notOurs}${pattern.replace(/^\(\?:\/(.*)\)\?$/, "/$1").slice(1)})`;
    return `\n      replace ${literal}\n      with    ${JSON.stringify(excluding)}`;
  });
  const isOnlyForOAuth = !blocking.some((matcher) => matches(matcher, path));
  return `${isOnlyForOAuth ? "Only if you turn on OAuth: " : ""}${why}. In its matcher,${changes.join("")}`;
}

function findMatchers(source: string): Matcher[] {
  const rest = source.slice(source.search(/\bmatcher["']?\s*:/));
  const matchers: Matcher[] = [];
  let depth = 0;
  for (const [token] of rest.matchAll(/(["'`])(?:\\.|(?!\1).)*\1|\/\/.*|[[\]]/g)) {
    if (token.startsWith("//")) continue;
    if (token === "[") depth++;
    else if (token === "]") depth--;
    else if (token[1] === "/")
      matchers.push({ literal: token, pattern: toPattern(token.slice(1, -1)) });
    if (depth === 0) break;
  }
  return matchers;
}

function toPattern(written: string): string {
  return written
    .replace(/\\(.)/g, "$1")
    .replace(/(?<!\?):\w+(?=\()/g, "")
    .replace(/(?<!\\)\((?!\?)/g, "(?:")
    .replace(/\/:\w+([?*+]?)/g, (_all, count) => PARAMETERS[count] ?? "");
}
