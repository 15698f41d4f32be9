// A shim is a one-line file that re-exports from the package, so that an old import keeps working.
import { readText } from "../files.ts";
import { CORE, type Template } from "../template.ts";

const PUBLIC_ENTRIES: [RegExp, string][] = [
  [/^lib\/mcp$/, ""],
  [/^lib\/mcp\/http$/, "/http"],
  [/^lib\/mcp\/view$/, "/view"],
  [/^lib\/mcp\/view\/config$/, "/view/config"],
  [/^server\/(.*\/)?jobs$/, "/jobs"],
  [/^server\/(.*\/)?store$/, "/store"],
  [/^server\/(.*\/)?skills\/define-skills$/, "/skills"],
];

/** The file that can stand in for `path`, if the package still exports all of `names` from it. */
export function createShim(template: Template, path: string, names: string[]): Buffer | undefined {
  const module = path.replace(/^src\//, "").replace(/(\/index)?\.\w+$/, "");
  // Release 1.0.0's notes/store.ts is not the store that the package has.
  const isPublic = (pattern: RegExp): boolean =>
    pattern.test(module) && !module.endsWith("notes/store");
  const entry =
    PUBLIC_ENTRIES.find(([pattern]) => isPublic(pattern))?.[1] ??
    findLegacyEntry(template, module, names);
  if (entry === undefined) return undefined;
  return Buffer.from(
    `// This code has moved into the package. Delete this file once nothing imports it.\nexport * from "${CORE}${entry}";\n`,
  );
}

function findLegacyEntry({ files }: Template, module: string, names: string[]): string | undefined {
  // Release 1.1.0 moved lib/* into lib/mcp/*.
  const candidates = module.startsWith("lib/") ? [module.slice(4), `mcp/${module.slice(4)}`] : [];
  const found = candidates.find((name) => {
    const source = readText(files, `packages/core/src/legacy/${name}.ts`);
    // Each legacy module lists one export on a line.
    const isExported = (one: string): boolean =>
      new RegExp(`^  (.* )?${one},$|^export \\w+ ${one}\\b`, "m").test(source);
    return source !== "" && names.every(isExported);
  });
  return found && `/legacy/${found}`;
}
