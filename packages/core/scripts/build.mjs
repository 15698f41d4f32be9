// Builds @next-mcp-starter/core into the folder that is given. Run it from the template's own.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { withoutDeadLinks } from "../scripts/init/links.mjs";
import { withPackageImports } from "../scripts/init/plan-app.mjs";
import { bundlePage, bundleSmokeTest, licences } from "./bundles.mjs";

const DOCS = [
  ...[
    "apps",
    "tools",
    "views",
    "operating",
    "security",
    "better-auth",
    "settings",
    "testing",
    "troubleshooting",
  ].map((page) => `docs/${page}.md`),
  ...["jobs", "skills"].map((recipe) => `recipes/${recipe}/README.md`),
  "CHANGELOG.md",
];
/** Imports that lead elsewhere in the package. An app with no views then installs nothing for them. */
const REPLACED = {
  "@modelcontextprotocol/ext-apps": "./ext-apps.js",
  "next/server": "next/server.js",
};

const [, , out = ""] = process.argv;
if (!out || existsSync(out)) throw new Error("Give a new folder: node core/build.mjs FOLDER");
const dist = join(out, "dist");

// The compiler keeps each file and its comments, some of which Next's bundler reads.
const tsc = ["node_modules/typescript/bin/tsc", "-p", "core", "--outDir", dist];
execFileSync(process.execPath, tsc, { stdio: "inherit" });
const compiled = readdirSync(dist, { recursive: true, encoding: "utf8" });
for (const file of compiled.filter((path) => /\.m?[jt]s$/.test(path))) {
  const path = file.replaceAll("\\", "/");
  put(`dist/${path}`, withFullImports(read(join(dist, path)), path));
}

const extApps = "node_modules/@modelcontextprotocol/ext-apps/dist/src/app-with-deps.js";
put("dist/lib/mcp/view/ext-apps.js", read(extApps));
put("dist/lib/mcp/view/view.css", read("lib/mcp/view/view.css"));
put("dist/core/page-assets.js", await bundlePage());
put("dist/smoke.js", await bundleSmokeTest());
put("LICENSE", read("LICENSE"));
put("THIRD-PARTY-LICENSES", licences());
put("README.md", read("core/README.md"));
put("package.json", `${JSON.stringify(manifest(), null, 2)}\n`);
for (const path of DOCS) {
  const forApps = read(path)
    .replace(/<!-- project -->.*?<!-- \/project -->/gs, "")
    .replace(/(?<=npm run (-s )?)smoke/g, "mcp:smoke");
  put(path, withoutDeadLinks(withPackageImports(forApps), path, new Set(DOCS)));
}

/**
 * Node takes no alias, no folder and no path without its ending.
 * @type {(code: string, file: string) => string}
 */
function withFullImports(code, file) {
  const folder = posix.dirname(file);
  return code.replace(/(?<=\bfrom "|\bimport\(")[^"\n]+(?=")/g, (name) => {
    if (!/^(\.|@\/)/.test(name))
      return (!/\.d\.m?ts$/.test(file) && Reflect.get(REPLACED, name)) || name;
    const base = name.startsWith("@/") ? name.slice(2) : posix.join(folder, name);
    const isFolder = existsSync(join(dist, base, "index.js"));
    const ending = isFolder ? "/index.js" : base.endsWith(".mjs") ? "" : ".js";
    return `./${posix.relative(folder, base + ending)}`.replace("./../", "../");
  });
}

/** @returns {object} */
function manifest() {
  const { name, exports, ...rest } = JSON.parse(read("core/manifest.json"));
  const entries = Object.entries(exports).map(([entry, file]) => ({
    entry,
    types: `./dist/${file.replace(/\.(m?)js$/, ".d.$1ts")}`,
    default: `./dist/${file}`,
  }));
  const peers = Object.keys(rest.peerDependencies).map((peer) => [peer, { optional: true }]);
  const subpaths = entries.slice(1).map(({ entry, types }) => [entry.slice(2), [types]]);
  return {
    name,
    version: JSON.parse(read("package.json")).version,
    ...rest,
    peerDependenciesMeta: Object.fromEntries(peers),
    exports: Object.fromEntries(entries.map(({ entry, ...files }) => [entry, files])),
    // For `moduleResolution: "node"`, which ignores `exports`.
    types: entries[0]?.types,
    typesVersions: { "*": Object.fromEntries(subpaths) },
  };
}

/** @type {(path: string) => string} */
function read(path) {
  return readFileSync(path, "utf8").replaceAll("\r\n", "\n");
}

/** @type {(path: string, text: string) => void} */
function put(path, text) {
  mkdirSync(dirname(join(out, path)), { recursive: true });
  writeFileSync(join(out, path), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}
