// Detects auth settings that did not load as written. Next drops some lines of a .env file and
// changes others, and people misspell names.
import { distance } from "fastest-levenshtein";
import type { WrittenValue } from "./files.ts";
import { AUTH_VARIABLES } from "./values.ts";

/** An auth setting that the user tried to set, but that has no value in the running server. */
export interface LostSetting {
  setting: string;
  why: string;
  /** The value was given under a name that only resembles the setting's. */
  isSimilarName: boolean;
}

/** Returns the auth settings that are unset although the user set that name or a similar one. */
export function findLostSettings(
  written: WrittenValue[],
  loaded: NodeJS.ProcessEnv,
): LostSetting[] {
  return written.flatMap((entry) => {
    const setting = settingMeantBy(entry.name);
    if (!setting || loaded[setting]) return [];
    const isSimilarName = entry.name !== setting;
    const why = isSimilarName
      ? `${entry.name} is not a setting: did you mean ${setting}?`
      : explain(entry);
    return [{ setting, why, isSimilarName }];
  });
}

/** Explains why an auth setting's loaded value differs from every value that the user wrote. */
export function explainChangedSetting(
  written: WrittenValue[],
  loaded: NodeJS.ProcessEnv,
): string | undefined {
  for (const setting of AUTH_VARIABLES.filter((name) => loaded[name])) {
    const given = written.filter(({ name }) => name === setting);
    if (given.some(({ value }) => value.replaceAll("\\$", "$") === loaded[setting])) continue;
    const altered = given.find(({ value }) => /[$#]/.test(value.replace(DELIBERATE_DOLLAR, "")));
    if (altered) return explain(altered);
  }
  return undefined;
}

/** Matches an intentional dollar sign: `\$`, `${NAME}`, or `$NAME` as a separate word. */
const DELIBERATE_DOLLAR = /\\\$|\$\{.+?\}|(?<!\w)\$[A-Z_][A-Z\d_]+\b/g;

function explain({ name, value, source, isUtf16 }: WrittenValue): string {
  if (isUtf16) return `${source} is saved as UTF-16, which Next cannot read. Save it as UTF-8.`;
  const subject = `${name} in ${source}`;
  if (source === "the shell") {
    return `${subject} was changed by Next, because it is set in the shell and in a .env file. Remove it from the file.`;
  }
  if (/^\$(\{\w+\}|[A-Z_][A-Z\d_]+)$/.test(value)) {
    return `${subject} has a $ that refers to another variable, which is not set. Set that variable, or write the $ as \\$ if it is part of the value.`;
  }
  if (value.includes("$")) {
    return `${subject} has a $, which Next reads as the name of another variable. Write it as \\$.`;
  }
  if (value.includes("#")) {
    return `${subject} has a #, where Next cuts the value off. Put the value in quotes.`;
  }
  return `${subject} did not load. Write it as NAME=value on a line of its own, and remove any line that sets it to an empty value.`;
}

const API_KEY_SYNONYMS = /^MCP((API|AUTH|ACCESS|BEARER|SECRET)(KEY|TOKEN|SECRET)|KEY|SECRET)S?$/;

function settingMeantBy(name: string): string | undefined {
  const letters = (text: string): string => text.toUpperCase().replace(/[^A-Z]/g, "");
  const normalized = letters(name).replace(/^NEXTPUBLIC/, "");
  // Check only names that start like ours. GCP_API_KEY is one letter away, but is unrelated.
  if (!/^M(CP|PC)/.test(normalized)) return undefined;
  if (API_KEY_SYNONYMS.test(normalized)) return "MCP_API_KEY";
  const spelling = normalized.replace(/^MCPISS/, "MCPOAUTHISS");
  return AUTH_VARIABLES.find(
    (real) => spelling.startsWith(letters(real)) || distance(spelling, letters(real)) <= 2,
  );
}
