// `--add`, on apps from the real create-next-app.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as sdk2026 from "@modelcontextprotocol/client";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { KEY, postInit, rpc } from "@/tests/support/app";
import { CHROMIUM } from "@/tests/support/browser";
import { memoryAuthProvider } from "@/tests/support/issuer";
import { mockServer } from "@/tests/support/processes";
import { freePort, ROOT } from "@/tests/support/production";
import { change, commit, read, serve, sh, sources, work } from "./support";

const SOURCES = await sources();
const PNPM = "npx -y -p pnpm@10";

/** Google's fonts would need the network at build time. */
const withoutFonts = (layout) =>
  layout.replace(
    /^import .*next\/font\/google.*/m,
    "const Geist = (font: { variable: string; subsets: string[] }) => font;\nconst Geist_Mono = Geist;",
  );
const mainOf = async ({ origin }) => /<main.*<\/main>/s.exec(await (await fetch(origin)).text())[0];
const listing = (name, from) => (list) =>
  `import { ${name} } from "${from}";\n${list.replace("    echo,", `$&\n    ${name},`)}`;

/** Builds the app as it was, runs `--add`, and gives the page from before and what was printed. */
async function add(app, run, source, flags = "") {
  await commit(app);
  await sh(`${run} run build`, app);
  const before = await serve(app);
  const page = await mainOf(before);
  await before.stop();
  const printed = await sh(`npx -y -p ${source} next-mcp-starter --add ${flags}`, app);
  expect(await sh("git diff --name-only", app)).toBe("package.json\n");
  return { page, printed };
}

async function prove(app, run, page, env = {}) {
  await sh(`${run} run lint --max-warnings=0`.replace(/^npm run lint/, "$& --"), app);
  await sh(`${run} run build`, app, env);
  const server = await serve(app, { ...env, MCP_API_KEY: KEY });
  expect(await mainOf(server)).toBe(page);
  const url = `${server.origin}/api/mcp`;
  expect((await fetch(url, postInit(rpc("ping")))).status).toBe(401);
  expect(await sh(`npm run smoke -- ${url}`, ROOT, { MCP_TOKEN: KEY })).toMatch(
    /PASS.*2025 call echo.*PASS.*2026 call echo/s,
  );
  const send = async (...args) =>
    (await (await fetch(url, postInit(rpc(...args), { "x-api-key": KEY }))).json()).result;

  const closed = await serve(app, { ...env, MCP_API_KEY: "short" });
  expect((await fetch(`${closed.origin}/api/mcp`, postInit(rpc("ping")))).status).toBe(503);
  expect(await mainOf(closed)).toBe(page);
  await expect.poll(() => closed.output).toContain("MCP_API_KEY needs keys of 16");
  return send;
}

async function next16(name) {
  await sh(
    `npx -y create-next-app@16 ${name} --ts --eslint --tailwind --app --src-dir --import-alias '@/*' --use-npm --yes`,
  );
  change(join(work, name), { "src/app/layout.tsx": withoutFonts });
  onTestFinished(() => rmSync(join(work, name), { recursive: true }));
  return join(work, name);
}

test.each(Object.keys(SOURCES))(
  "from the %s, Next 16 with src/ and npm gets a view, jobs and skills, and then an update",
  async (from) => {
    const app = await next16(`sixteen-${from}`);
    const { page, printed } = await add(app, "npm", SOURCES[from], "--with views,jobs,skills");
    await sh("npm install", app);
    const samples = (name) =>
      [...readFileSync(`docs/${name}.md`, "utf8").matchAll(/```tsx?\n(.*?)```/gs)].map(
        ([, code]) => code,
      );
    change(app, {
      "src/server/mcp/tools/divide.ts": samples("tools")[0].replace(
        'name: "divide",',
        '$& view: "divide",',
      ),
      "src/server/mcp/tools/divide.view.tsx": samples("views")[0],
      "src/server/mcp/index.ts": listing("divide", "./tools/divide"),
    });
    await expect(sh("npm run build", app)).rejects.toThrow("needs the builder");
    const [, top, bottom] = /(import \{ withViews.*)\n *(export default.*)/.exec(printed);
    change(app, {
      "next.config.ts": (config) => `${top}\n${config.replace(/export default.*/, bottom)}`,
    });

    await commit(app);
    await sh(
      `git clone -q source newer-${from} && echo "// Newer" >>newer-${from}/lib/mcp/text.ts`,
    );
    await sh(`node ../newer-${from}/scripts/init/init.mjs --update`, app);
    expect(await sh("git diff --name-only", app)).toBe(
      "next-mcp-starter.json\nsrc/lib/mcp/text.ts\n",
    );
    expect(read(app, "src/server/mcp/README.md")).toContain(`npx -y -p ${SOURCES[from]}`);

    const send = await prove(app, "npm", page);
    expect(
      (await send("resources/read", { uri: "ui://divide/any.html" })).contents[0].text,
    ).toContain(".bg-well{");
    expect((await send("skills/list", {})).skills).toHaveLength(1);
    change(app, { "src/server/mcp/skills/library/nameless/SKILL.md": "# No front matter\n" });
    await expect(sh("npm run build", app)).rejects.toThrow("nameless");
  },
);

test.each(Object.keys(SOURCES))(
  "from the %s, Next 15 with pnpm, ~/, zod 3.25 and a middleware gets a server",
  async (from) => {
    const app = join(work, `fifteen-${from}`);
    await sh(
      `${PNPM} -p create-next-app@15 create-next-app ${app} --ts --eslint --no-tailwind --app --no-src-dir --import-alias '~/*' --use-pnpm --no-turbopack --yes`,
    );
    onTestFinished(() => rmSync(app, { recursive: true }));
    await sh(`${PNPM} pnpm add zod@3.25.76`, app);
    change(app, {
      "app/layout.tsx": withoutFonts,
      "lib/env.ts":
        'import { z } from "zod";\nexport const env = z.object({ SHOP: z.string().default("Our shop") }).parse(process.env);\n',
      "lib/auth/index.ts": 'export const COOKIE = "session";\n',
      "server/index.ts": 'import { env } from "~/lib/env";\nexport const shop = env.SHOP;\n',
      "app/page.tsx":
        'import { shop } from "~/server";\nexport default function Page() {\n  return <main>{shop}</main>;\n}\n',
      "middleware.ts": `import { type NextRequest, NextResponse } from "next/server";
      import { COOKIE } from "~/lib/auth";
      export function middleware(request: NextRequest) {
        if (request.nextUrl.pathname !== "/" && !request.cookies.has(COOKIE)) return NextResponse.redirect(new URL("/", request.url));
      }`,
    });
    const { page, printed } = await add(
      app,
      `${PNPM} pnpm`,
      SOURCES[from],
      "--with notes,rest-api,jobs,skills,bridge",
    );
    const [lines] = /const mcpPaths.*\n.*/.exec(printed);
    change(app, {
      "middleware.ts": (text) => text.replace("NextRequest) {", () => `NextRequest) {\n${lines}`),
    });
    // In CI, pnpm would not change its lock.
    await sh(`${PNPM} ${/pnpm install/.exec(printed)[0]} --no-frozen-lockfile`, app);
    expect(JSON.parse(read(app, "node_modules/zod/package.json")).version).toBe("3.25.76");
    // The smoke test would call GitHub with this one's example.
    change(app, {
      "server/mcp/index.ts": (list) => list.replace("...restApiTools", "...restApiTools.slice(1)"),
    });
    const send = await prove(app, `${PNPM} pnpm`, page);
    expect(
      (await send("tools/call", { name: "save_note", arguments: { text: "Milk" } }))
        .structuredContent.text,
    ).toBe("Milk");
  },
);

/** What an app with Better Auth has before it follows the guide. */
const APP_WITH_AUTH = {
  "src/lib/database.ts": `import { SqliteDialect } from "kysely";
    import Database from "libsql";
    export const database = { dialect: new SqliteDialect({ database: new Database("users.db") as never }), type: "sqlite" as const };`,
  "src/app/api/auth/[...all]/route.ts": `import { toNextJsHandler } from "better-auth/next-js";
    import { auth } from "@/lib/auth";
    export const { GET, POST } = toNextJsHandler(auth);`,
  "src/app/sign-in/page.tsx": `"use client";
    import { authClient } from "@/lib/auth-client";
    async function signIn(form: FormData) {
      await authClient.signIn.email({ email: String(form.get("email")), password: "a long password" });
    }
    export default function Page() {
      return <form action={signIn}><input name="email" /><button>Sign in</button></form>;
    }`,
  "migrate.mts": `import { getMigrations } from "better-auth/db/migration";
    import { auth } from "./src/lib/auth";
    await (await getMigrations(auth.options)).runMigrations();`,
};

test("with Better Auth as docs/better-auth.md has it, both clients sign in, and the tool sees the right user", async () => {
  const app = await next16("with-auth");
  await commit(app);
  await sh(`npx -y -p ${SOURCES.tarball} next-mcp-starter --add`, app);
  await sh(
    "npm install better-auth@1.7 @better-auth/mcp@1.7 @better-auth/oauth-provider@1.7 libsql kysely",
    app,
  );
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const guide = readFileSync("docs/better-auth.md", "utf8").replaceAll(
    "https://app.example.com",
    origin,
  );
  const files = [...guide.matchAll(/```\w+\n(?:\/\/|#) (\S+)\n(.*?)```/gs)].map(
    ([, path, code]) => [path.startsWith(".") ? path : `src/${path}`, code],
  );
  change(app, {
    ...APP_WITH_AUTH,
    ...Object.fromEntries(files),
    "src/server/mcp/index.ts": listing("whoami", "./tools/whoami"),
  });
  const env = {
    BETTER_AUTH_SECRET: `${KEY}${KEY}`,
    BETTER_AUTH_URL: origin,
    BETTER_AUTH_TELEMETRY: "0",
  };
  await sh(`${ROOT}node_modules/.bin/tsx migrate.mts && npm run lint && npm run build`, app, env);
  await serve(app, env, port);

  const browser = await chromium.launch({ executablePath: CHROMIUM });
  onTestFinished(() => browser.close());
  const callback = `${await mockServer((_request, response) => response.end("Signed in"))}/callback`;
  for (const [email, sdk, options] of [
    ["a2025@example.com", { Client, StreamableHTTPClientTransport }, {}],
    ["b2026@example.com", sdk2026, { versionNegotiation: { mode: { pin: "2026-07-28" } } }],
  ]) {
    await fetch(
      `${origin}/api/auth/sign-up/email`,
      postInit({ email, name: email, password: "a long password" }, { origin }),
    );
    const { saved, authProvider } = memoryAuthProvider();
    authProvider.redirectUrl = callback;
    Object.assign(authProvider.clientMetadata, {
      redirect_uris: [callback],
      grant_types: ["authorization_code", "refresh_token"],
    });
    const transport = () =>
      new sdk.StreamableHTTPClientTransport(new URL("/api/mcp", origin), { authProvider });
    const client = () => new sdk.Client({ name: "test", version: "1.0.0" }, options);
    const first = transport();
    await expect(client().connect(first)).rejects.toThrow(/Unauthorized/);

    const page = await browser.newPage();
    await page.goto(saved.login.href, { waitUntil: "networkidle" });
    await page.getByRole("textbox").fill(email);
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByText(`The app at ${callback}`).waitFor();
    await page.getByRole("button", { name: "Allow" }).click();
    await page.waitForURL(`${callback}*`);
    const answer = new URL(page.url()).searchParams;
    await first.finishAuth(sdk === sdk2026 ? answer : answer.get("code"));

    const signedIn = client();
    await signedIn.connect(transport());
    expect((await signedIn.callTool({ name: "whoami" })).content[0].text).toBe(email);
    await signedIn.close();
  }
});
