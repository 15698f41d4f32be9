import { copyFolder, type Files, readJson, readText, replaceIn } from "../files.ts";
import type { Template } from "../template.ts";

/** The format of `recipes/<name>/recipe.json`. */
interface Recipe {
  /** For each field of `defineServer`, the name of the export that goes there. */
  server?: { tools?: string; extensions?: string; setup?: string };
  /** Where those exports come from. The default is the recipe's folder under server/. */
  entry?: string;
  /** Packages that it runs without importing, or needs in a later version than the runtime does. */
  packages?: string[];
  /** For the routes that call tools. */
  maxDuration?: number;
}

export function recipeNames({ files }: Template): string[] {
  return [...files.keys()]
    .flatMap((path) => /^recipes\/([^/]+)\/recipe\.json$/.exec(path)?.[1] ?? [])
    .sort();
}

function readRecipe({ files }: Template, name: string): Recipe {
  return readJson(files, `recipes/${name}/recipe.json`);
}

export function recipePackages(template: Template, names: string[]): string[] {
  return names.flatMap((name) => readRecipe(template, name).packages ?? []);
}

/** Copies recipes into server/, with their variables and their lines in server/index.ts. */
export function addRecipes(files: Files, template: Template, names: string[]): Files {
  for (const name of recipeNames(template).filter((one) => names.includes(one))) {
    for (const [path, content] of copyFolder(
      template.files,
      `recipes/${name}/`,
      `server/${name}/`,
    )) {
      if (!/\/(env\.example|recipe\.json)$/.test(path)) files.set(path, content);
    }
    const variables = readText(template.files, `recipes/${name}/env.example`);
    const example = readText(files, ".env.example");
    if (example && !example.includes(variables))
      files.set(".env.example", Buffer.from(`${example}\n${variables}`));
    const { maxDuration } = readRecipe(template, name);
    for (const route of ["app/mcp/route.ts", "app/api/tools/[name]/route.ts"]) {
      if (maxDuration && files.has(route))
        replaceIn(files, route, /(?<=maxDuration = )\d+/, String(maxDuration));
    }
  }
  registerRecipes(files, template, "server/index.ts", names);
  return files;
}

/** Adds recipes to the server's definition. Returns a manual step for each that has no clear place. */
export function registerRecipes(
  files: Files,
  template: Template,
  index: string,
  names: string[],
): string[] {
  return names.flatMap((name) => {
    const { server = {}, entry = `./${name}` } = readRecipe(template, name);
    const fields = Object.entries(server).map(([field, value]) => `${value} to ${field}`);
    if (fields.length === 0) return [];
    const source = register(readText(files, index), entry, server);
    if (source) files.set(index, Buffer.from(source));
    return source ? [] : `In ${index}, import from "${entry}", and add ${fields.join(" and ")}.`;
  });
}

function register(
  source: string,
  from: string,
  server: NonNullable<Recipe["server"]>,
): string | undefined {
  const { tools, extensions, setup } = server;
  const names = Object.values(server).sort();
  if (new RegExp(`\\b${names[0]}\\b[^;]*from ["']`).test(source)) return source;
  const hasExtensions = /\bextensions\b/.test(source);
  const isSimple =
    source.match(/^ +tools: \[/gm)?.length === 1 &&
    !(setup && /\bsetup\b/.test(source)) &&
    !(extensions && hasExtensions && !source.includes("extensions: ["));
  if (!isSimple) return undefined;

  let text = source;
  const addField = (line: string): string => text.replace(/^( +)tools: \[/m, `$1${line},\n$&`);
  if (setup) text = addField(`setup: ${setup}`);
  if (extensions && hasExtensions) text = text.replace("extensions: [", `$&${extensions}, `);
  else if (extensions) text = addField(`extensions: [${extensions}]`);
  if (tools) text = text.replace(/^( +)tools: \[(\s*\/\/.*)?/m, `$&\n$1$1...${tools},`);
  // The linter wants packages first, and then relative imports in alphabetical order.
  const previous = [...text.matchAll(/^import [^;]*?["'](.*)["'];?\n/gm)].findLast(
    ([, other = ""]) => !other.startsWith("./") || (from.startsWith("./") && other < from),
  );
  const at = previous ? previous.index + previous[0].length : 0;
  return `${text.slice(0, at)}import { ${names.join(", ")} } from "${from}";\n${text.slice(at)}`;
}
