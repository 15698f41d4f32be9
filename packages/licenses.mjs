import { readdirSync, readFileSync } from "node:fs";

/** The license texts of the packages that these bundled files belong to. */
export function licensesOf(files) {
  const folders = new Set(
    files.flatMap(
      (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file.replaceAll("\\", "/"))?.[0] ?? [],
    ),
  );
  const texts = [...folders].map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    return `# ${name}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : license}`;
  });
  return [...new Set(texts)].sort().join("\n\n");
}
