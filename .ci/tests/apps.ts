// Makes apps as their users have them, and does to each only what `--add` prints.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { KEY, postInit, rpc } from "@/tests/support/app";
import { change, cliFrom, commit, read, serve, sh, work } from "./support";

const ESLINT = `import prettier from "eslint-plugin-prettier/recommended";
import ts from "typescript-eslint";

export default ts.config(
  { ignores: [".next", ".vercel", "*.mjs", "next-env.d.ts"] },
  ts.configs.strictTypeChecked,
  ts.configs.stylisticTypeChecked,
  { languageOptions: { parserOptions: { projectService: true } } },
  prettier,
);`;

/** A strictly linted and formatted app, installed and committed. */
export async function makeApp(
  name,
  { manager, next, root = "", packages, compiler, manifest, files },
) {
  const app = join(work, name);
  onTestFinished(() => rmSync(app, { recursive: true, force: true }));
  change(app, {
    "package.json": JSON.stringify({
      name,
      private: true,
      scripts: {
        dev: "next dev",
        build: "next build",
        lint: "eslint . --max-warnings=0",
        typecheck: "tsc",
      },
      dependencies: { next, react: "^19", "react-dom": "^19", ...packages },
      devDependencies: {
        ...{ "@types/node": "^20", "@types/react": "^19", typescript: "^5" },
        ...{ eslint: "^9", "typescript-eslint": "~8.46.0", prettier: "^3" },
        ...{ "eslint-plugin-prettier": "^5", "eslint-config-prettier": "^10" },
      },
      ...manifest,
    }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        ...{
          target: "ES2017",
          lib: ["dom", "esnext"],
          module: "esnext",
          moduleResolution: "bundler",
        },
        ...{
          strict: true,
          skipLibCheck: true,
          noEmit: true,
          esModuleInterop: true,
          jsx: "preserve",
        },
        ...{ isolatedModules: true, paths: { "@/*": [`./${root}*`] } },
        ...compiler,
      },
      include: ["next-env.d.ts", "**/*.ts", "**/*.tsx"],
      exclude: ["node_modules"],
    }),
    ".gitignore": "node_modules\n.next\n.vercel\n.data\n.env*\n*.tsbuildinfo\nnext-env.d.ts\n",
    ".prettierrc": '{ "singleQuote": true, "semi": false }',
    "eslint.config.mjs": ESLINT,
    "next.config.ts": "const nextConfig = {};\nexport default nextConfig;",
    [`${root}app/layout.tsx`]: `export default function Layout({ children }: { children: React.ReactNode }) {
      return <html lang="en"><body>{children}</body></html>;
    }`,
    [`${root}app/page.tsx`]: "export default function Page() { return <main>Our shop</main>; }",
    ...files,
  });
  await run(app, `git init -q && ${manager} install`);
  await format(app);
  await commit(app);
  return app;
}

/** In CI a package manager would refuse to change its lock. */
export const run = (app, command, env = {}) => sh(command, app, { CI: "", ...env });

/** For the user's own edits. */
export const format = (app, paths = ".") =>
  run(app, `node_modules/.bin/prettier --log-level=warn --write ${paths}`);

export async function add(app, source, flags = "") {
  const printed = await run(app, `${cliFrom(source)} --add ${flags}`);
  expect(await sh("git diff --name-only", app)).toBe("package.json\n");

  for (const [, command] of printed.matchAll(/^ {6}(\w+ install|.* prettier .*)$/gm))
    await run(app, command);
  const edit = async (path, to) => format(change(app, { [path]: to }), path);
  const [include] = /"\S*app\/\.well-known\/\*\*\/\*\.ts"/.exec(printed) ?? [];
  if (include) await edit("tsconfig.json", (text) => text.replace('"include": [', `$&${include},`));
  const [library] = /"\*\*\/skills\/library"/.exec(printed) ?? [];
  if (library) await edit("tsconfig.json", (text) => text.replace('"exclude": [', `$&${library},`));
  const [, top, bottom] = /(import \{ withViews.*)\n *(export default.*)/.exec(printed) ?? [];
  if (top)
    await edit("next.config.ts", (text) => `${top}\n${text.replace(/export default.*/, bottom)}`);
  const [, middleware] = /If (\S+) asks for a login/.exec(printed) ?? [];
  for (const [, from, to] of printed.matchAll(/replace (.*)\n +with +(.*)/g))
    await edit(middleware, (text) => text.replace(from, () => to));
  const [config] = /export const config.*/.exec(printed) ?? [];
  if (config) await edit(middleware, (text) => `${text}\n${config}`);
  return printed;
}

/** The app's own checks, and then the printed smoke test with a key. */
export async function prove(app, manager, printed, env = {}) {
  await run(
    app,
    ["typecheck", "lint", "build"].map((name) => `${manager} run ${name}`).join(" && "),
  );
  const server = await serve(app, { MCP_API_KEY: KEY, ...env });
  const [command] = /\w+ run mcp:smoke.*/.exec(printed);
  const smoke = command.replace("http://localhost:3000", server.origin);
  expect(await run(app, smoke, { MCP_TOKEN: KEY })).toMatch(
    /PASS.*2025 call echo.*PASS.*2026 call echo/s,
  );
  const url = smoke.split(" ").at(-1);
  expect((await fetch(url, postInit(rpc("ping")))).status).toBe(401);
  expect((await fetch(url, { headers: { accept: "text/html" } })).status).toBe(401);
  return { ...server, url, send: sender(url, KEY) };
}

export const sender =
  (url, token) =>
  async (...args) => {
    const headers = { authorization: `Bearer ${token}` };
    return (await (await fetch(url, postInit(rpc(...args), headers))).json()).result;
  };

/** A page of the docs, as the installed package has it. */
export const manual = (app, page) =>
  read(app, `node_modules/@next-mcp-starter/core/docs/${page}.md`);

/** The samples of a page whose first line names their file. */
export function filesOf(page, root = "") {
  const samples = page.matchAll(/```\w+\n(?:\/\/|#) (\S+)\n(.*?)```/gs);
  return Object.fromEntries(
    Array.from(samples, ([, path, code]) => [path.startsWith(".env") ? path : root + path, code]),
  );
}

export const listing = (name, from) => (list) =>
  `import { ${name} } from "${from}";\n${list.replace("    echo,", `$&\n    ${name},`)}`;

export const withField = (name, from) => (list) =>
  `import { ${name} } from "${from}";\n${list.replace("  tools: [", `  ${name},\n$&`)}`;
