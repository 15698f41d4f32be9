import { existsSync, readFileSync } from "node:fs";
import { AUTH_VARIABLES } from "./values";

/** A line that gives a variable a value, in any form: `A=1`, `set MCP_A=1`, `MCP_A:1`. */
const LINE = /^[^#=\n\r]*?\b(MCP_\w+|REDIS_URL\b|\w+(?= *=))["']?[ \t]*[=: \t](.*)/gm;

/**
 * One rule: where the shell or a .env file gives a variable a value, one of those values must be
 * what loaded. Next drops some lines and changes others, and a lost key would leave the server
 * open. Throws for our own settings, and gives a warning for each other variable.
 */
export function checkEnvFiles(mode: string): string[] {
  const lines = [`.env.${mode}.local`, ".env.local", `.env.${mode}`, ".env"].flatMap(linesOf);
  const shell = shellVariables();
  const warnings: string[] = [];
  for (const name of new Set(lines.map((line) => line.name))) {
    const inShell = { file: "the shell", typed: shell[name] ?? "" };
    const given = [inShell, ...lines.filter((line) => line.name === name)].filter((g) => g.typed);
    const loaded = process.env[name];
    const [lost] = given;
    const isLoaded = ({ typed }: { typed: string }): boolean =>
      meant(typed, { ...process.env, [name]: shell[name] }) === loaded;
    if (!lost || (loaded && loaded === inShell.typed) || given.some(isLoaded)) continue;
    const mark = given.map(({ typed }) => /[$#]/.exec(typed)?.[0]).find(Boolean);
    if (!mark && !AUTH_VARIABLES.includes(name)) continue;
    const message = `${name} in ${lost.file} ${lost === inShell ? CAUSES.shell : CAUSES[mark ?? ""]}`;
    if (/^(MCP_|REDIS_URL$)/.test(name)) throw new Error(`Bad settings: ${message}`);
    warnings.push(message);
  }
  return warnings;
}

const CAUSES: Record<string, string> = {
  $: "has a $, which Next reads as the name of another variable. Write it as \\$.",
  "#": "has a #, where Next cuts the value off. Put the value in quotes.",
  shell: "was changed by Next, as it is set in the shell and in a .env file. Remove that line.",
  "": "did not load. Write it as NAME=value, and remove any empty line of that name.",
};

function linesOf(file: string): { file: string; name: string; typed: string }[] {
  if (!existsSync(/* turbopackIgnore: true */ file)) return [];
  const text = readFileSync(/* turbopackIgnore: true */ file, "utf8");
  // Windows PowerShell saves UTF-16, which Next reads as an empty file.
  if (text.includes("\0")) {
    throw new Error(`${file} is saved as UTF-16, which cannot be read. Save it as UTF-8.`);
  }
  return Array.from(text.matchAll(LINE), ({ index, 0: line, 1: name = "", 2: rest = "" }) => {
    const from = text.slice(index + line.length - rest.length);
    const [, mark, quoted] = /^[ \t]*(["'`])([\s\S]*?)\1(?=\s|#|$)/.exec(from) ?? [];
    return {
      file,
      name,
      typed:
        quoted?.replace(mark === '"' ? /\r\n|\\n/g : /\r\n/g, "\n") ??
        rest.replace(/\s#.*/, "").trim(),
    };
  });
}

/** A reference to another variable is deliberate if it resolves, and is in braces or stands alone. */
function meant(typed: string, known: NodeJS.ProcessEnv): string {
  const reference = /\\\$|\$\{(\w+)(?::-([^}]+))?\}|(?<!\w)\$([A-Z_][A-Z\d_]+)\b/g;
  return typed.replace(reference, (all, braced, fallback, bare) =>
    all === "\\$" ? "$" : known[braced ?? bare] || fallback || all,
  );
}

/** The variables from before Next read any file. A project may hold several copies of its loader. */
function shellVariables(): NodeJS.ProcessEnv {
  const { cache } = process.getBuiltinModule("node:module").createRequire(`${process.cwd()}/`);
  const loaders = Object.keys(cache).filter((path) => /@next[/\\]env[/\\]/.test(path));
  return loaders.map((path) => cache[path]?.exports.initialEnv).find(Boolean) ?? process.env;
}
