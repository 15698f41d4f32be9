// `--add` in an app from the real create-next-app, which then follows the package's guide.
import { join } from "node:path";
import * as sdk2026 from "@modelcontextprotocol/client";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { KEY, postInit } from "@/tests/support/app";
import { CHROMIUM } from "@/tests/support/browser";
import { memoryAuthProvider } from "@/tests/support/issuer";
import { mockServer } from "@/tests/support/processes";
import { freePort, ROOT } from "@/tests/support/production";
import { filesOf, listing, manual } from "./apps";
import { change, cliFrom, commit, SOURCES, serve, sh, work } from "./support";

/** Google's fonts would need the network at build time. */
const withoutFonts = (layout) =>
  layout.replace(
    /^import .*next\/font\/google.*/m,
    "const Geist = (font: { variable: string; subsets: string[] }) => font;\nconst Geist_Mono = Geist;",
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
  await sh(
    "npx -y create-next-app@16 with-auth --ts --eslint --tailwind --app --src-dir --import-alias '@/*' --use-npm --yes",
  );
  const app = join(work, "with-auth");
  await commit(change(app, { "src/app/layout.tsx": withoutFonts }));
  await sh(`${cliFrom(SOURCES.cli)} --add`, app);
  await sh(
    "npm install better-auth@1.7 @better-auth/mcp@1.7 @better-auth/oauth-provider@1.7 libsql kysely",
    app,
  );
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const guide = manual(app, "better-auth").replaceAll("https://app.example.com", origin);
  change(app, {
    ...APP_WITH_AUTH,
    ...filesOf(guide, "src/"),
    "src/server/mcp/index.ts": listing("whoami", "./tools/whoami"),
  });
  const env = {
    BETTER_AUTH_SECRET: `${KEY}${KEY}`,
    BETTER_AUTH_URL: origin,
    BETTER_AUTH_TELEMETRY: "0",
  };
  await sh(`${ROOT}node_modules/.bin/tsx migrate.mts && npm run lint && npm run build`, app, env);
  await serve(app, env, { port });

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
