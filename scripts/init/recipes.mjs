// Each recipe says in its recipe.json what it adds to a project.
import { edit, moved, readJson, replace } from "./files.mjs";

/**
 * @typedef {import("./files.mjs").Files} Files
 * @typedef {object} Recipe
 * @property {{ tools?: string, extensions?: string, setup?: string }} [server] For each field of `defineServer`, the export of its index.ts that goes there.
 * @property {string[]} [needs] Other folders of recipes/ that it imports.
 * @property {string} [entry] What an app imports in place of a copy.
 * @property {string[]} [packages] What it runs but does not import, or needs in a later version than the package does.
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
 * @type {(files: Files, template: Files, names: string[], isApp?: boolean) => void}
 */
export function addRecipes(files, template, names, isApp) {
  for (const name of names.filter((one) => template.has(`recipes/${one}/index.ts`)).sort()) {
    const recipe = readRecipe(template, name);
    for (const folder of [name, ...(recipe.needs ?? [])]) {
      for (const [path, content] of moved(template, `recipes/${folder}/`, `server/${folder}/`)) {
        if (path.endsWith("/env.example"))
          edit(files, ".env.example", (text) => `${text}\n${content}`);
        else if (!path.endsWith("/recipe.json")) files.set(path, content);
      }
    }
    const [step] = listRecipes(files, template, "server/index.ts", [name], isApp);
    // A clone's list is its owner's, and they are told what to add.
    if (step && !files.has("recipes/store/index.ts"))
      throw new Error(`The template is damaged. ${step}`);
    if (!recipe.maxDuration) continue;
    for (const route of ["app/mcp/route.ts", "app/api/tools/[name]/route.ts"]) {
      if (files.has(route))
        replace(files, route, /(?<=maxDuration = )\d+/, String(recipe.maxDuration));
    }
  }
}

/**
 * The list with a recipe's lines in it, or nothing if it has no plain place for them.
 * @type {(list: string, from: string, recipe: Recipe) => string | undefined}
 */
function listRecipe(list, from, { server = {} }) {
  const { tools, extensions, setup } = server;
  const names = Object.values(server).sort();
  if (names.length === 0 || new RegExp(`\\b${names[0]}\\b[^;]*from ["']`).test(list)) return list;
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
  const before = imports.findLast(
    ([, other = ""]) => !other.startsWith("./") || (from.startsWith("./") && other < from),
  );
  const at = before ? before.index + before[0].length : 0;
  return `${text.slice(0, at)}import { ${names.join(", ")} } from "${from}";\n${text.slice(at)}`;
}

/**
 * Puts recipes in the owner's list, and gives a step for each that has no plain place there.
 * @type {(files: Files, template: Files, list: string, names: string[], isApp?: boolean) => string[]}
 */
export function listRecipes(files, template, list, names, isApp) {
  return names.flatMap((name) => {
    const recipe = readRecipe(template, name);
    const from = (isApp && recipe.entry) || `./${name}`;
    const listed = files.has(list) && listRecipe(String(files.get(list)), from, recipe);
    if (listed) files.set(list, Buffer.from(listed));
    const fields = Object.entries(recipe.server ?? {}).map(
      ([field, value]) => `${value} in ${field}`,
    );
    return listed || fields.length === 0
      ? []
      : `${list}: import from "${from}", and put ${fields.join(" and ")}.`;
  });
}
