import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { put } from "./machine";
import { folderOf } from "./production";

/**
 * Writes the examples of a docs page whose first line names their file, with `modules` standing in
 * for the user's own `@/lib/<name>`. Returns a function that imports one by its file name.
 */
export function loadExamples(page, modules = {}, replacements = {}) {
  const folder = folderOf(`docs-${crypto.randomUUID()}`);
  for (const [name, code] of Object.entries(modules)) put(`${folder}/${name}.ts`, code);
  const text = Object.entries(replacements).reduce(
    (rest, [from, to]) => rest.replaceAll(from, to),
    readFileSync(`docs/${page}.md`, "utf8"),
  );
  const examples = text.matchAll(/```ts\n\/\/ (\S+)\n(.*?)```/gs);
  for (const [, path, code] of examples) {
    const local = code.replace(/@\/lib\/(\w+)/g, (all, name) =>
      name in modules ? `./${name}` : all,
    );
    put(`${folder}/${basename(path)}`, local);
  }
  return (name) => import(`${folder}/${name}.ts`);
}
