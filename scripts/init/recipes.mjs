// Each recipe says in its recipe.json what it adds to a project.
import { edit, moved, readJson } from "./files.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {object} Recipe
 * @property {{ tools?: string, extensions?: string, setup?: string }} [server] For each field of `defineServer`, the export of its index.ts that goes there.
 * @property {string[]} [needs] Other folders of recipes/ that it imports.
 * @property {string[]} [packages] What it runs but does not import.
 * @property {number} [maxDuration] For the routes that call tools.
 */

/** @type {(template: Files) => string[]} */
export function recipeNames(template) {
  return [...template.keys()]
    .flatMap((path) => /^recipes\/([^/]+)\/recipe\.json$/.exec(path)?.[1] ?? [])
    .sort();
}

/** @type {(template: Files, name: string) => Recipe} */
export function readRecipe(template, name) {
  return readJson(template, `recipes/${name}/recipe.json`);
}

/**
 * Copies recipes into server/, with their variables and their lines in the list.
 * @type {(files: Files, template: Files, names: string[]) => void}
 */
export function addRecipes(files, template, names) {
  for (const name of names.filter((one) => template.has(`recipes/${one}/index.ts`)).sort()) {
    const recipe = readRecipe(template, name);
    for (const folder of [name, ...(recipe.needs ?? [])]) {
      for (const [path, content] of moved(template, `recipes/${folder}/`, `server/${folder}/`)) {
        if (path.endsWith("/env.example"))
          edit(files, ".env.example", (text) => `${text}\n${content}`);
        else if (!path.endsWith("/recipe.json")) files.set(path, content);
      }
    }
    edit(files, "server/index.ts", (text) => listRecipe(text, name, recipe) ?? text);
    if (!recipe.maxDuration) continue;
    for (const route of ["app/mcp/route.ts", "app/api/tools/[name]/route.ts"]) {
      edit(files, route, (text) =>
        text.replace(/(?<=maxDuration = )\d+/, String(recipe.maxDuration)),
      );
    }
  }
}

/**
 * The list with a recipe's lines in it, or nothing if it has no plain place for them.
 * @type {(list: string, name: string, recipe: Recipe) => string | undefined}
 */
function listRecipe(list, name, { server = {} }) {
  const { tools, extensions, setup } = server;
  const names = Object.values(server).sort();
  if (names.length === 0 || list.includes(`"./${name}"`)) return list;
  const hasExtensions = /\bextensions\b/.test(list);
  const isPlain =
    list.match(/^ +tools: \[/gm)?.length === 1 &&
    !(setup && /\bsetup\b/.test(list)) &&
    !(extensions && hasExtensions && !list.includes("extensions: ["));
  if (!isPlain) return undefined;

  let text = list;
  /** @type {(line: string) => void} */
  const addField = (line) => {
    text = text.replace(/^( +)tools: \[/m, `$1${line},\n$&`);
  };
  if (setup) addField(`setup: ${setup}`);
  if (extensions && hasExtensions) text = text.replace("extensions: [", `$&${extensions}, `);
  else if (extensions) addField(`extensions: [${extensions}]`);
  if (tools) text = text.replace(/^( +)tools: \[(\s*\/\/.*)?/m, `$&\n$1$1...${tools},`);
  // The linter wants imports in order.
  const imports = [...text.matchAll(/^import [^;]*?["'](.*)["'];?\n/gm)];
  const before = imports.findLast(([, from = ""]) => !from.startsWith("./") || from < `./${name}`);
  const at = before ? before.index + before[0].length : 0;
  return `${text.slice(0, at)}import { ${names.join(", ")} } from "./${name}";\n${text.slice(at)}`;
}

/**
 * Puts recipes in the owner's list, and gives a step for each that has no plain place there.
 * @type {(files: Files, template: Files, list: string, names: string[]) => string[]}
 */
export function listRecipes(files, template, list, names) {
  return names.flatMap((name) => {
    const recipe = readRecipe(template, name);
    const listed = files.has(list) && listRecipe(String(files.get(list)), name, recipe);
    if (listed) files.set(list, Buffer.from(listed));
    const fields = Object.entries(recipe.server ?? {}).map(
      ([field, value]) => `${value} in ${field}`,
    );
    return listed || fields.length === 0
      ? []
      : `${list}: import from "./${name}", and put ${fields.join(" and ")}.`;
  });
}
