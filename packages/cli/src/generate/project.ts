import { copyFolder, type Files, readJson, replaceIn, toJson } from "../files.ts";
import { findImports, importedPackages, resolveImport, TEMPLATE_ALIASES } from "../imports.ts";
import type { Options } from "../manifest.ts";
import { dependenciesOf, type PackageJson, sortByName, type Versions } from "../package-json.ts";
import { CORE, type Template } from "../template.ts";
import { createLockfile } from "./lockfile.ts";
import { addRecipes, recipePackages } from "./recipes.ts";

/** The template's files that a project gets as they are. templates/project has the rest. */
const SHARED =
  /^(app|components|public|server)\/|^scripts\/(stdio|connect|test-streamable-http-client)\.|^tests\/(contract\.test|support\/call)\.ts$|^\.github\/workflows\/smoke\.yml$|^(\.env\.example|\.gitattributes|LICENSE|biome\.json|vercel\.json|(instrumentation|next\.config|proxy)\.ts|postcss\.config\.mjs)$/;

/** The time tools. A blank project keeps `echo`, and gets a smaller `get_server_time`. */
export const EXAMPLES =
  /^server\/(time\/|tools\/(time\/|world-clock\/|get-s(erver|low)-time\.|examples\.)|prompts\/plan-meeting\.|resources\/(time-|zone-list))/;

/** What `--blank` leaves out besides the examples, and `--with` adds. */
export const EXTRAS = {
  api: { paths: /^app\/api\//, packages: [] },
  connect: { paths: /^scripts\/connect\.ts$/, packages: ["jsonc-parser", "write-file-atomic"] },
};

const DEPENDENCIES = "@modelcontextprotocol/server mcp-handler next react react-dom zod".split(" ");
/** The toolchain, and the runtime's optional peers for the playground, views, scripts and tests. */
const DEV_DEPENDENCIES = `@biomejs/biome @modelcontextprotocol/client @modelcontextprotocol/ext-apps
  @modelcontextprotocol/sdk @next/env @tailwindcss/node @tailwindcss/oxide @tailwindcss/postcss
  @types/node esbuild get-tsconfig image-meta tailwindcss tsx typescript vitest`.split(/\s+/);
const SCRIPTS = "dev build start test lint format typecheck smoke stdio connect".split(" ");

export function generateProject(template: Template, options: Options): Files {
  const { name, examples, with: added } = options;
  const omitted = [
    ...(examples ? [] : [EXAMPLES]),
    ...Object.entries(EXTRAS).flatMap(([extra, { paths }]) => (added.includes(extra) ? [] : paths)),
  ];
  const overlays = examples ? ["project"] : ["project", "blank"];
  const files: Files = new Map([
    ...[...template.files].filter(
      ([path]) => SHARED.test(path) && !omitted.some((paths) => paths.test(path)),
    ),
    ...overlays
      .flatMap((folder) => copyFolder(template.files, `packages/cli/templates/${folder}/`, ""))
      // A real .gitignore there would apply to this repository.
      .map(([path, content]) => [path.replace("_gitignore", ".gitignore"), content] as const),
  ]);
  if (!examples) replaceIn(files, ".env.example", /^(#.*\n)*MCP_DIAGNOSTICS=\n\n/m, "");
  addRecipes(files, template, added);
  addImportedFiles(files, template.files);
  files.set("server/index.ts", withServerName(files.get("server/index.ts"), name));
  replaceIn(files, "README.md", /^# .*/, `# ${name}`);

  const packageJson = createPackageJson(files, template, options);
  files.set("package.json", toJson(packageJson));
  // A clone whose user has switched package managers has no lockfile.
  if (template.files.has("package-lock.json"))
    files.set("package-lock.json", createLockfile(packageJson, template));
  return files;
}

export function withServerName(index: Buffer | undefined, name: string): Buffer {
  const ours = /name: "next-mcp-starter",(\s+title: "Next MCP Starter",)?/;
  return Buffer.from(String(index).replace(ours, () => `name: "${name}",`));
}

/** Adds the helpers that the files import, such as those of the examples' tests. */
function addImportedFiles(files: Files, from: Files): void {
  for (const path of files.keys()) {
    for (const { specifier } of findImports(files, path)) {
      if (resolveImport(files, path, specifier, TEMPLATE_ALIASES)) continue;
      const missing = resolveImport(from, path, specifier, TEMPLATE_ALIASES);
      if (missing) files.set(missing, from.get(missing) as Buffer);
    }
  }
}

function createPackageJson(files: Files, template: Template, options: Options): PackageJson {
  const { engines, scripts } = readJson(template.files, "package.json");
  const paths = [...files.keys()];
  const served = [
    ...DEPENDENCIES,
    ...importedPackages(
      files,
      paths.filter((path) => /^server\/(?!.*\.(test|view)\.)/.test(path)),
    ),
    ...recipePackages(template, options.with),
  ];
  const used = [
    ...served,
    ...DEV_DEPENDENCIES,
    ...importedPackages(files, paths),
    ...Object.entries(EXTRAS).flatMap(([extra, { packages }]) =>
      options.with.includes(extra) ? packages : [],
    ),
  ];
  const types = used.map((name) => `@types/${name}`);
  const names = SCRIPTS.filter((name) => name !== "connect" || options.with.includes(name));
  return {
    name: options.name,
    version: "1.0.0",
    private: true,
    type: "module",
    engines,
    scripts: {
      ...Object.fromEntries(names.map((name) => [name, scripts[name]])),
      typecheck: "tsc",
    },
    dependencies: pickVersions(template, [CORE, ...served]),
    devDependencies: pickVersions(
      template,
      [...used, ...types].filter((name) => name !== CORE && !served.includes(name)),
    ),
  };
}

/** The template's version ranges for these packages. Names that it does not list are left out. */
export function pickVersions({ files, tarball, version }: Template, names: string[]): Versions {
  const versions = {
    ...dependenciesOf(readJson(files, "package.json")),
    [CORE]: tarball ? `file:${tarball.path}` : `^${version}`,
  };
  return sortByName(
    Object.fromEntries(Object.entries(versions).filter(([name]) => names.includes(name))),
  );
}
