// Next drops some lines of a .env file and changes others, and people misspell names.
import { distance } from "fastest-levenshtein";
import type { Typed } from "./files.ts";
import { AUTH_VARIABLES } from "./values.ts";

export interface Lost {
  setting: string;
  why: string;
  /** The value was given under a name that only resembles the setting's. */
  isSimilarName: boolean;
}

/** The auth settings that have no value, though one was typed under that name or a near miss. */
export function lostSettings(typed: Typed[], loaded: NodeJS.ProcessEnv): Lost[] {
  return typed.flatMap((one) => {
    const setting = settingMeantBy(one.name);
    if (!setting || loaded[setting]) return [];
    const isSimilarName = one.name !== setting;
    const why = isSimilarName
      ? `${one.name} is not a setting: did you mean ${setting}?`
      : explain(one);
    return [{ setting, why, isSimilarName }];
  });
}

/** Why an auth setting has a value other than any that was typed, if one has. */
export function changedSetting(typed: Typed[], loaded: NodeJS.ProcessEnv): string | undefined {
  for (const setting of AUTH_VARIABLES.filter((name) => loaded[name])) {
    const given = typed.filter(({ name }) => name === setting);
    if (given.some(({ value }) => value.replaceAll("\\$", "$") === loaded[setting])) continue;
    const cut = given.find(({ value }) => /[$#]/.test(value.replace(DELIBERATE_DOLLAR, "")));
    if (cut) return explain(cut);
  }
  return undefined;
}

/** `\$`, `${NAME}`, or a `$NAME` that is a word of its own. */
const DELIBERATE_DOLLAR = /\\\$|\$\{.+?\}|(?<!\w)\$[A-Z_][A-Z\d_]+\b/g;

function explain({ name, value, place, isUtf16 }: Typed): string {
  if (isUtf16) return `${place} is saved as UTF-16, which Next cannot read. Save it as UTF-8.`;
  const subject = `${name} in ${place}`;
  if (place === "the shell") {
    return `${subject} was changed by Next, as it is set in the shell and in a .env file. Remove that line.`;
  }
  if (value.includes("$")) {
    return `${subject} has a $, which Next reads as the name of another variable. Write it as \\$.`;
  }
  if (value.includes("#")) {
    return `${subject} has a #, where Next cuts the value off. Put the value in quotes.`;
  }
  return `${subject} did not load. Write it as NAME=value on a line of its own, and remove any empty line of that name.`;
}

const WORDS_FOR_A_KEY = /^MCP((API|AUTH|ACCESS|BEARER|SECRET)(KEY|TOKEN|SECRET)|KEY|SECRET)S?$/;

function settingMeantBy(name: string): string | undefined {
  const letters = (text: string): string => text.toUpperCase().replace(/[^A-Z]/g, "");
  const typed = letters(name).replace(/^NEXTPUBLIC/, "");
  // Only names that start like ours: GCP_API_KEY is one letter away, and somebody else's.
  if (!/^M(CP|PC)/.test(typed)) return undefined;
  if (WORDS_FOR_A_KEY.test(typed)) return "MCP_API_KEY";
  const spelling = typed.replace(/^MCPISS/, "MCPOAUTHISS");
  return AUTH_VARIABLES.find(
    (real) => spelling.startsWith(letters(real)) || distance(spelling, letters(real)) <= 2,
  );
}
