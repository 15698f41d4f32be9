// Finds what was typed for our variables, to hold against what Next loaded.
import { readFileSync } from "node:fs";

export interface Typed {
  name: string;
  value: string;
  /** A file's name, or "the shell". */
  place: string;
  isUtf16?: boolean;
}

/** A name like ours, and the rest of its line: `A=1`, `set A=1`, `"A": 1`, `A 1`. */
const NAME_AND_VALUE = /(M(?:CP|PC)\w*)["']?\s*[=:\s](?=(.*))/g;
/** A line that is only a value, as when a key is pasted under its name. */
const LONE_VALUE = /^(?![A-Z\d_]+=)[^#=\s]{16,}=*$/;

/** Each value that the shell or one of Next's .env files gives, in any form. */
export function typedValues(environment: NodeJS.ProcessEnv): Typed[] {
  // The build fixes `process.env.NODE_ENV`, and Next's loader goes by the real one.
  const mode = environment.NODE_ENV === "test" ? "test" : process.env.NODE_ENV;
  const names = [`.env.${mode}.local`, ".env.local", `.env.${mode}`, ".env"].filter(
    (name) => mode !== "test" || name !== ".env.local",
  );
  // `next start <folder>` reads that folder's files.
  const folders = ["", ...process.argv.slice(3).map((argument) => `${argument}/`)];
  const inShell = Object.entries(shellVariables()).map(([name, value = ""]) => ({
    name,
    value,
    place: "the shell",
  }));
  const inFiles = folders.flatMap((folder) => names.flatMap((name) => typedIn(folder + name)));
  return [...inShell, ...inFiles].filter(({ value }) => value);
}

function typedIn(place: string): Typed[] {
  const text = readOrNothing(place);
  const isUtf16 = text.includes("\0");
  const lines = text.replaceAll("\0", "").split(/\s*[\r\n]\s*/);
  return lines.flatMap((line, number) =>
    Array.from(line.matchAll(NAME_AND_VALUE))
      .filter(({ index }) => isAssignment(line.slice(0, index), line.slice(index)))
      .map(([, name = "", rest = ""]) => {
        const below = LONE_VALUE.exec(lines[number + 1] ?? "")?.[0];
        return { name, value: withoutQuotesOrComment(rest) || below || "", place, isUtf16 };
      }),
  );
}

/** Whether the name that starts `rest` is given a value, as opposed to being mentioned. */
function isAssignment(before: string, rest: string): boolean {
  const isEndOfAnotherName = /^(export\s+)?\w+$/.test(before) && before !== "NEXT_PUBLIC_";
  const isReference = /\$\{?$/.test(before);
  if (isEndOfAnotherName || isReference) return false;
  if (!/[#=]/.test(before)) return true;
  // The name follows a comment or another value. That is an assignment only in the form that
  // `echo NAME=value >> .env` leaves in a file with no final newline.
  if (!/(^|\s)#/.test(before)) return /^\w+=/.test(rest);
  return /[^\s#"'`(_]$/.test(before) && /^\w+=(\S+|".*"|'.*')$/.test(rest);
}

function withoutQuotesOrComment(rest: string): string {
  const quoted = /^\s*(["'`])(.*?)\1\s*(#.*)?$/.exec(rest)?.[2];
  return quoted ?? rest.replace(/\s#.*/, "").trim();
}

function readOrNothing(file: string): string {
  try {
    return readFileSync(/* turbopackIgnore: true */ file, "utf8");
  } catch {
    return "";
  }
}

/** The variables from before Next read any file. A project may hold several copies of its loader. */
function shellVariables(): NodeJS.ProcessEnv {
  const { cache } = process.getBuiltinModule("node:module").createRequire(`${process.cwd()}/`);
  const loaders = Object.keys(cache).filter((path) => /@next[/\\]env[/\\]/.test(path));
  return loaders.map((path) => cache[path]?.exports.initialEnv).find(Boolean) ?? process.env;
}
