import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import nextEnv from "@next/env";
import { afterAll, describe, expect, test, vi } from "vitest";
import { clientWarnings } from "@/lib/mcp/clients/limits";
import { followJob } from "@/lib/mcp/follow-job";
import { ERAS } from "@/scripts/smoke/clients";
import { loadRoute } from "./support/route";

// Every tool of server/index.ts is held to these rules, with no list to keep here.
const live = /^(true|1)$/i.test(process.env.MCP_TEST_LIVE?.trim() ?? "");
if (live) {
  // Next's loader skips .env.local under test, and the settings that the test run blanked.
  for (const [name, value] of Object.entries(process.env)) if (!value) delete process.env[name];
  vi.stubEnv("NODE_ENV", "development");
  nextEnv.loadEnvConfig(process.cwd(), true);
}
const key = crypto.randomUUID();
const JOBS_FOLDER = mkdtempSync(join(tmpdir(), "jobs-"));
afterAll(() => rmSync(JOBS_FOLDER, { recursive: true, force: true, maxRetries: 3 }));
const settings = { JOBS_FOLDER, MCP_API_KEY: key, MCP_DIAGNOSTICS: "true", MCP_RATE_LIMIT: "0" };
vi.stubEnv("MCP_DIAGNOSTICS", "true");
const { server } = await import("@/server");

// To run the examples as one of your users, export a `caller` from tests/caller.ts.
const [caller] = Object.values(import.meta.glob("./caller.ts", { eager: true, import: "caller" }));
vi.doMock("@/app/guards", async (original) => ({
  guards: [...(await original()).guards, (context) => void Object.assign(context.caller, caller)],
}));

async function open(era) {
  const route = await loadRoute(settings);
  // A client is told only that something failed. The cause is in the log.
  const causes = async () =>
    (await route.logs()).flatMap((line) => line.error ?? line.message ?? []).join("\n");
  const explain = async (error) => expect.fail(`${error.message}\n${await causes()}`);
  const { client, call } = await route.connect(era, { "x-api-key": key }).catch(explain);
  // After listing, the client checks each result against the published output schema.
  const { tools } = await client.listTools().catch(explain);
  return { call, tools, causes };
}

test.each(ERAS)("a %s client is shown every tool", async (era) => {
  const { tools, causes } = await open(era);
  const unhidden = [...server.tools.values()].filter((tool) => !tool.allow);
  expect(
    tools.map(({ name }) => name),
    await causes(),
  ).toEqual(expect.arrayContaining(unhidden.map(({ name }) => name)));
  if (era !== ERAS[0]) return;
  for (const warning of clientWarnings(server.name, tools))
    process.stderr.write(`Warning: ${warning}\n`);
});

for (const { name, listing, readArguments } of server.tools.values()) {
  const { readOnlyHint, openWorldHint } = listing.annotations;
  describe.each(listing._meta?.examples ?? [])(`${name} with %j`, (example) => {
    test("fits the input schema", () => expect(readArguments(example)).resolves.toBeDefined());

    // Any other tool would touch the world: MCP_TEST_LIVE=true runs it.
    test.runIf(live || (readOnlyHint && !openWorldHint)).for(ERAS)(
      "works for a %s client",
      // A job has up to five minutes.
      { timeout: 310_000 },
      async (era, { skip }) => {
        const { call, tools, causes } = await open(era);
        skip(!tools.some((tool) => tool.name === name), "allow() hides it from the test's key");
        const outcome = await call(name, example)
          .then((first) => followJob(first, call))
          .then(
            (result) => (result.isError ? result.content.map(({ text }) => text).join() : "ok"),
            (error) => error.message,
          );
        skip(outcome.includes("Cannot request input"), "it asks the user for input");
        skip(!live && outcome.startsWith("The server has no value for"), outcome);
        expect(outcome, await causes()).toBe("ok");
      },
    );
  });
}
