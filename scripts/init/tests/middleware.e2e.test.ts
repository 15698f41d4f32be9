import { execSync } from "node:child_process";
import { expect, onTestFinished } from "vitest";
import { KEY, postInit, rpc } from "@/tests/support/app";
import { tempFolder } from "@/tests/support/processes";
import { build, start } from "@/tests/support/production";
import { commit, git, installedTemplate, maker, read, test } from "./support";

const PROXY = `import { type NextRequest, NextResponse } from "next/server";
export function proxy(request: NextRequest) {
  if (!request.cookies.has("session")) return new NextResponse("Sign in", { status: 403 });
}`;

test("behind the lines that --add prints, only the endpoint and its metadata skip the app's login", async () => {
  const app = tempFolder();
  git("init -q", app);
  commit(app, {
    "package.json": '{ "dependencies": { "next": "16.0.0" } }',
    "tsconfig.json": "{}",
    "app/page.tsx": "",
    "proxy.ts": PROXY,
  });
  const { stdout } = await maker(installedTemplate())(app, "--add", "--path", "/mcp");
  const [lines] = /export const config.*/.exec(stdout);
  execSync("tar -xzf vendor/*.tgz", { cwd: app });
  const unpacked = git("ls-files --others package", app);
  await build("behind-a-login", {
    app: null,
    server: null,
    "next.config.ts": "export default { typescript: { ignoreBuildErrors: true } };",
    "proxy.ts": `${PROXY}\n${lines}`,
    "app/[team]/billing/route.ts": 'export const GET = () => new Response("Invoices");',
    ...Object.fromEntries(
      git("ls-files --others app server", app).map((path) => [path, read(app, path)]),
    ),
    ...Object.fromEntries(
      unpacked.map((path) => [
        path.replace("package", "node_modules/@next-mcp-starter/core"),
        read(app, path),
      ]),
    ),
  });
  const { origin, stop } = await start("behind-a-login", {
    MCP_API_KEY: KEY,
    MCP_OAUTH_ISSUER: "http://127.0.0.1:1",
    NEXT_PUBLIC_APP_URL: "a.example",
  });
  onTestFinished(stop);
  const status = async (path, init) => (await fetch(origin + path, init)).status;
  expect(await status("/acme/billing", { headers: { cookie: "session=1" } })).toBe(200);
  for (const team of ["acme", ".well-known", "mcp"])
    expect(await status(`/${team}/billing`)).toBe(403);
  expect(await status("/mcp", postInit(rpc("ping"), { "x-api-key": KEY }))).toBe(200);
  expect(await status("/.well-known/oauth-protected-resource/mcp")).toBe(200);
}, 180_000);
