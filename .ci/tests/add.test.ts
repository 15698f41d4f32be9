// `--add`, in apps with settings, versions and servers of their own.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { auth } from "@modelcontextprotocol/client";
import { expect, test } from "vitest";
import { connect } from "@/packages/core/src/smoke/clients";
import { KEY, postInit, rpc } from "@/tests/support/app";
import { newPage, openTool, run as runForm } from "@/tests/support/browser";
import { memoryAuthProvider, mockIssuer } from "@/tests/support/issuer";
import { freePort, ROOT } from "@/tests/support/production";
import {
  add,
  filesOf,
  format,
  listing,
  makeApp,
  manual,
  prove,
  run,
  sender,
  withField,
} from "./apps";
import {
  change,
  cliFrom,
  commit,
  folderFor,
  read,
  SOURCES,
  serve,
  sh,
  vercelBuild,
} from "./support";

await sh("npm install --prefix tools pnpm@10 yarn@1 bun@1");

const SHOP = `export const userOfToken = (token: string) => Promise.resolve(token === "ada-token" ? { id: "ada" } : undefined);
  export const ordersOf = (user: string) => Promise.resolve(user === "ada" ? ["A-1"] : []);`;

test("Next 16, npm, src/ and the strictest flags: the page, a view, a job and a skill, also on Vercel", async () => {
  const app = await makeApp("strict", {
    manager: "npm",
    next: "^16",
    root: "src/",
    compiler: {
      target: "ES2022",
      lib: ["dom", "ES2022"],
      exactOptionalPropertyTypes: true,
      noPropertyAccessFromIndexSignature: true,
      noUncheckedIndexedAccess: true,
      verbatimModuleSyntax: true,
    },
    files: {
      "src/lib/partner.ts": 'export const key = process.env["MCP_API_KEY"];',
      "next.config.ts": "const nextConfig = { cacheComponents: true };\nexport default nextConfig;",
      Dockerfile: "COPY package*.json ./\nRUN npm ci\n",
    },
  });
  const printed = await add(app, SOURCES.cli, "--with views,jobs,skills");
  expect(printed).toMatch(/COPY vendor.*src\/lib\/partner\.ts uses MCP_API_KEY/s);
  await run(app, "npm run typecheck && npm run lint");

  const [divide] = Object.values(filesOf(manual(app, "tools")));
  change(app, {
    "src/server/mcp/tools/divide.ts": `${divide.replace('name: "divide",', '$& view: "divide",')}`,
    "src/server/mcp/tools/divide.view.tsx": /```tsx\n(.*?)```/s.exec(manual(app, "views"))[1],
    "src/server/mcp/tools/slow.ts": `import { defineJob } from "@next-mcp-starter/core/jobs";
      export const slow = defineJob({ name: "slow", handler: () => new Promise<string>((done) => setTimeout(done, 4000, "Late")) });`,
    "src/server/mcp/index.ts": (list) =>
      listing("slow", "./tools/slow")(listing("divide", "./tools/divide")(list)),
  });
  await format(app, "src");
  const { send, stop } = await prove(app, "npm", printed);
  expect(
    (await send("resources/read", { uri: "ui://divide/any.html" })).contents[0].text,
  ).toContain(".bg-well{");
  expect((await send("skills/list", {})).skills).toHaveLength(1);
  const { jobId } = (await send("tools/call", { name: "slow" })).structuredContent;
  expect(
    (await send("tools/call", { name: "get_job", arguments: { jobId } })).content[0].text,
  ).toBe("Late");
  await stop();

  const dev = await serve(app, {}, { command: "dev" });
  const page = await newPage();
  const problems = [];
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  await page.goto(`${dev.origin}/api/mcp`);
  expect(await page.locator("header code").innerText()).toBe(`${dev.origin}/api/mcp`);
  expect(await runForm(await openTool(page, "echo"))).toBe("Tool echo: hello");
  const tool = await openTool(page, "divide");
  await runForm(tool);
  await tool.frameLocator("iframe").getByRole("button", { name: "2" }).click();
  await tool.frameLocator("iframe").getByRole("button", { name: "1" }).waitFor();
  await page.screenshot({ path: join(ROOT, ".scratch/app-page.png"), fullPage: true });
  expect(problems).toEqual([]);
  await dev.stop();

  change(app, {
    "src/app/api/mcp/route.ts": (route) =>
      route.replace("inProduction: false", "inProduction: true"),
  });
  const { maxDuration, filePathMap } = await vercelBuild(app, "api/mcp");
  expect([maxDuration, Object.keys(filePathMap)]).toEqual([
    300,
    expect.arrayContaining([
      ".views/all.json.br",
      "src/server/mcp/skills/library/release-notes/SKILL.md",
    ]),
  ]);
  expect(Object.keys(filePathMap)).not.toContain("Dockerfile");
  const { origin } = await serve(app, { MCP_API_KEY: KEY });
  const html = await (
    await fetch(`${origin}/api/mcp`, { headers: { accept: "text/html" } })
  ).text();
  expect([html.includes("Protected by a key"), html.includes("Divide one number")]).toEqual([
    true,
    false,
  ]);
});

test("Next 15, pnpm that takes no release under a week old, zod 3.24, a wrapped middleware and the app's own user", async () => {
  const app = await makeApp("cautious", {
    manager: "pnpm",
    next: "^15",
    packages: { zod: "3.24.4" },
    files: {
      "pnpm-workspace.yaml": "minimumReleaseAge: 10080\n",
      "lib/shop.ts": SHOP,
      "server/mcp.ts": 'import { z } from "zod";\nexport const name = z.string();',
      "middleware.ts": `import { type NextRequest, NextResponse } from "next/server";
        const withLogin = () => (req: NextRequest) => {
          const { pathname } = req.nextUrl;
          return pathname === "/" ? undefined : NextResponse.redirect(new URL("/", req.url));
        };
        export default withLogin();
        export const config = { matcher: ["/((?!_next|.*\\\\.png).*)", "/(api|trpc)(.*)", "/admin/:path*"] };`,
    },
  });
  const printed = await add(app, SOURCES.cli, "--with notes");
  const guide = Object.entries(filesOf(manual(app, "apps"))).filter(([path]) =>
    /orders|verify/.test(path),
  );
  change(app, {
    ...Object.fromEntries(guide.map(([path, code]) => [path.replace("mcp", "mcp-2"), code])),
    "server/mcp-2/index.ts": (list) =>
      withField(
        "verifyToken",
        "./verify-token",
      )(listing("myOrders", "./tools/my-orders")(list)).replace(
        "myOrders,",
        "{ ...myOrders, allow: ({ kind }) => kind === 'token' },",
      ),
  });
  await format(app, "server");
  const { send, url, origin } = await prove(app, "pnpm", printed);
  expect(JSON.parse(read(app, "node_modules/zod/package.json")).version).toBe("3.24.4");
  expect(
    (await send("tools/call", { name: "save_note", arguments: { text: "Milk" } })).structuredContent
      .text,
  ).toBe("Milk");
  expect(
    (await sender(url, "ada-token")("tools/call", { name: "my_orders" })).structuredContent,
  ).toEqual({ orders: ["A-1"] });
  expect(
    await run(app, `${ROOT}node_modules/.bin/tsx server/mcp-2/tools/my-orders.test.ts`),
  ).toMatch(/pass 1/);
  for (const path of ["/.well-known/billing", "/api/mcp/billing", "/api/orders"])
    expect((await fetch(origin + path, { redirect: "manual" })).status, path).toBe(307);
});

test("Next 16, Bun, es5, ioredis 5 and the package's oldest versions", async () => {
  const oldest = Object.entries(JSON.parse(read(ROOT, "packages/core/package.json")).dependencies)
    .filter(([name]) => name !== "ioredis")
    .map(([name, range]) => [name, range.slice(1)]);
  const app = await makeApp("old-target", {
    manager: "bun",
    next: "^16",
    packages: { ioredis: "^5" },
    compiler: { target: "es5" },
    manifest: { overrides: Object.fromEntries(oldest) },
    files: {
      "lib/redis.ts": 'import Redis from "ioredis";\nexport const open = () => new Redis();',
      "proxy.ts": `import { type NextRequest, NextResponse } from "next/server";
        export function proxy(req: NextRequest) {
          const { pathname } = req.nextUrl;
          return pathname === "/" ? undefined : NextResponse.redirect(new URL("/", req.url));
        }`,
    },
  });
  await prove(app, "bun", await add(app, SOURCES.cli), { REDIS_URL: "localhost:6379" });
  expect(readdirSync(join(app, "node_modules")).join()).not.toMatch(/esbuild|tailwind|image-meta/);
});

test("Next 15 and Yarn: beside mcp-handler 1 with withMcpAuth, and then in its place", async () => {
  const issuer = await mockIssuer();
  issuer.metadata = {
    authorization_endpoint: `${issuer.url}/authorize`,
    token_endpoint: `${issuer.url}/token`,
    response_types_supported: ["code"],
    code_challenge_methods_supported: ["S256"],
  };
  const app = await makeApp("has-mcp", {
    manager: "yarn",
    next: "^15",
    packages: { "mcp-handler": "1.1.0", "@modelcontextprotocol/sdk": "1.26.0", zod: "^3.25" },
    compiler: { moduleResolution: "node" },
    files: {
      ".yarnrc": "--ignore-engines true\n",
      "lib/shop.ts": SHOP,
      "lib/mcp/index.ts": 'export const GREETING = "Hello";',
      "app/api/[transport]/route.ts": `import { createMcpHandler, withMcpAuth } from "mcp-handler";
        import { GREETING } from "@/lib/mcp";
        import { userOfToken } from "@/lib/shop";
        const handler = createMcpHandler((server) => {
          server.registerTool("greet", {}, () => ({ content: [{ type: "text", text: GREETING }] }));
        }, {}, { basePath: "/api", disableSse: true });
        export const POST = withMcpAuth(handler, async (_request, token = "") => {
          const user = await userOfToken(token);
          return user && { token, clientId: user.id, scopes: [], extra: { userId: user.id } };
        }, { required: true });`,
      "app/.well-known/oauth-protected-resource/route.ts": `import { protectedResourceHandler } from "mcp-handler";
        export const GET = protectedResourceHandler({ authServerUrls: ["${issuer.url}"] });`,
    },
  });
  const printed = await add(app, SOURCES.cli);
  const beside = await prove(app, "yarn", printed);
  const greet = async (origin) => {
    const withToken = (url, init) =>
      fetch(url, {
        ...init,
        headers: [...new Headers(init.headers), ["authorization", "Bearer ada-token"]],
      });
    const { client, call } = await connect("2025", new URL("/api/mcp", origin), withToken);
    return (await call("greet", { name: "Bo" }).finally(() => client.close())).content[0].text;
  };
  expect([beside.url, await greet(beside.origin)]).toEqual([`${beside.origin}/api/mcp-2`, "Hello"]);
  const theirs = await (
    await fetch(`${beside.origin}/.well-known/oauth-protected-resource`)
  ).json();
  expect(theirs.authorization_servers).toEqual([issuer.url]);
  await beside.stop();

  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const guide = manual(app, "apps").replace("https://auth.example.com", issuer.url);
  const files = Object.entries(filesOf(guide)).filter(([path]) => !path.includes("orders"));
  await commit(app);
  await run(app, /```sh\n(git rm.*?)```/s.exec(guide)[1].trim().replaceAll("\n", " && "));
  change(app, {
    ...Object.fromEntries(files),
    "server/mcp/index.ts": (list) =>
      withField(
        "setup",
        "./old-tools",
      )(
        withField(
          "verifyToken",
          "./verify-token",
        )(withField("authorizationServers", "./authorization-servers")(list)),
      ).replace("mcp-2", "mcp"),
  });
  await format(app, "server app");
  await run(app, "yarn run build");
  await serve(app, {}, { port });
  expect(await greet(origin)).toBe("Hello Bo, from ada");
  const root = await (await fetch(`${origin}/.well-known/oauth-protected-resource`)).json();
  expect(root.authorization_servers).toEqual([issuer.url]);
  const challenge = (await fetch(`${origin}/api/mcp`, postInit(rpc("ping")))).headers.get(
    "www-authenticate",
  );
  expect(challenge).toContain(
    `resource_metadata="${origin}/.well-known/oauth-protected-resource/api/mcp"`,
  );
  const { saved, authProvider } = memoryAuthProvider();
  saved.client = { client_id: "known" };
  expect(await auth(authProvider, { serverUrl: `${origin}/api/mcp` })).toBe("REDIRECT");
  expect(saved.login.href).toContain(`${issuer.url}/authorize?`);
});

test("the migration guide's commands also work in an app with no OAuth metadata route", async () => {
  const app = change(folderFor("no-metadata"), {
    "package.json": '{ "dependencies": { "next": "16.0.0" } }',
    "tsconfig.json": "{}",
    "app/api/[transport]/route.ts": 'import "mcp-handler";',
  });
  await commit(app);
  await run(app, `${cliFrom(SOURCES.cli)} --add`);
  await commit(app);
  await run(
    app,
    /```sh\n(git rm.*?)```/s.exec(read(ROOT, "docs/apps.md"))[1].trim().replaceAll("\n", " && "),
  );
  expect(await run(app, "git ls-files app")).toBe("app/api/mcp/route.ts\n");
});

test("behind the matcher that --add prints, only the endpoint and its metadata skip the app's login", async () => {
  const app = await makeApp("behind-a-login", {
    manager: "npm",
    next: "^16",
    files: {
      "app/[team]/billing/route.ts": 'export const GET = () => new Response("Invoices");',
      "proxy.ts": `import { type NextRequest, NextResponse } from "next/server";
        export function proxy(request: NextRequest) {
          const isOpen = request.cookies.has("session") || request.nextUrl.pathname === "/";
          return isOpen ? undefined : new NextResponse("Sign in", { status: 403 });
        }`,
    },
  });
  await add(app, SOURCES.cli, "--path /mcp");
  await run(app, "npm run build");
  const { origin } = await serve(app, {
    MCP_API_KEY: KEY,
    MCP_OAUTH_ISSUER: "http://127.0.0.1:1",
    NEXT_PUBLIC_APP_URL: "a.example",
  });
  const status = async (path, init) => (await fetch(origin + path, init)).status;
  expect(await status("/acme/billing", { headers: { cookie: "session=1" } })).toBe(200);
  for (const team of ["acme", ".well-known", "mcp"])
    expect(await status(`/${team}/billing`)).toBe(403);
  expect(await status("/mcp", postInit(rpc("ping"), { "x-api-key": KEY }))).toBe(200);
  expect(await status("/.well-known/oauth-protected-resource/mcp")).toBe(200);
});
