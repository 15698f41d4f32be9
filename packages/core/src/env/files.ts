// Finds the values that the user wrote for our variables, to compare with what Next loaded.
import { readFileSync } from "node:fs";

export interface WrittenValue {
  name: string;
  value: string;
  /** Where the value was set: a file name, or "the shell". */
  source: string;
  isUtf16?: boolean;
}

/**
 * Matches a name that starts with MCP or the typo MPC, and the rest of its line. Examples are
 * `MCP_X=1`, `set MCP_X=1`, `"MCP_X": 1` and `MCP_X 1`.
 */
const NAME_AND_VALUE = /(M(?:CP|PC)\w*)["']?\s*[=:\s](?=(.*))/g;
/** Matches a line that holds only a value, such as a key that was pasted below its name. */
const LONE_VALUE = /^(?![A-Z\d_]+=)[^#=\s]{16,}=*$/;

/** Returns every value that is set in the shell or in one of Next's .env files, in any syntax. */
export function readWrittenValues(environment: NodeJS.ProcessEnv): WrittenValue[] {
  // Next loads the test files if NODE_ENV is "test" at run time. Otherwise, the mode is the value
  // of `process.env.NODE_ENV` that the build inlined.
  const mode = environment.NODE_ENV === "test" ? "test" : process.env.NODE_ENV;
  const names = [`.env.${mode}.local`, ".env.local", `.env.${mode}`, ".env"].filter(
    (name) => mode !== "test" || name !== ".env.local",
  );
  // `next start <folder>` reads that folder's files.
  const folders = ["", ...process.argv.slice(3).map((argument) => `${argument}/`)];
  const inShell = Object.entries(shellVariables()).map(([name, value = ""]) => ({
    name,
    value,
    source: "the shell",
  }));
  const inFiles = folders.flatMap((folder) => names.flatMap((name) => valuesInFile(folder + name)));
  return [...inShell, ...inFiles].filter(({ value }) => value);
}

function valuesInFile(source: string): WrittenValue[] {
  const text = readOrEmpty(source);
  const isUtf16 = text.includes("\0");
  const lines = text.replaceAll("\0", "").split(/\s*[\r\n]\s*/);
  return lines.flatMap((line, number) =>
    Array.from(line.matchAll(NAME_AND_VALUE))
      .filter(({ index }) => isAssignment(line.slice(0, index), line.slice(index)))
      .map(([, name = "", rest = ""]) => {
        const below = LONE_VALUE.exec(lines[number + 1] ?? "")?.[0];
        return { name, value: withoutQuotesOrComment(rest) || below || "", source, isUtf16 };
      }),
  );
}

/** Whether the name that starts `rest` is given a value, as opposed to being mentioned. */
function isAssignment(before: string, rest: string): boolean {
  const isEndOfAnotherName = /^(export\s+)?\w+$/.test(before) && before !== "NEXT_PUBLIC_";
  const isReference = /\$\{?$/.test(before);
  if (isEndOfAnotherName || isReference) return false;
  if (!/[#=]/.test(before)) return true;
  // The name follows a comment or another value. That counts only if it was appended to a file with
  // no final newline, as in `PORT=3000MCP_API_KEY=x` or `# The end.MCP_API_KEY=x`.
  if (!/(^|\s)#/.test(before)) return /^\w+=/.test(rest);
  return /[^\s#"'`(_]$/.test(before) && /^\w+=(\S+|".*"|'.*')$/.test(rest);
}

function withoutQuotesOrComment(rest: string): string {
  const quoted = /^\s*(["'`])(.*?)\1\s*(#.*)?$/.exec(rest)?.[2];
  return quoted ?? rest.replace(/\s#.*/, "").trim();
}

function readOrEmpty(file: string): string {
  try {
    return readFileSync(/* turbopackIgnore: true */ file, "utf8");
  } catch {
    return "";
  }
}

/**
 * Returns the variables as they were before Next read any file. A project may have several copies
 * of Next's loader, so all of them are searched.
 */
function shellVariables(): NodeJS.ProcessEnv {
  const { cache } = process.getBuiltinModule("node:module").createRequire(`${process.cwd()}/`);
  const loaders = Object.keys(cache).filter((path) => /@next[/\\]env[/\\]/.test(path));
  return loaders.map((path) => cache[path]?.exports.initialEnv).find(Boolean) ?? process.env;
}
