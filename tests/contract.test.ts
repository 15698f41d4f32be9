import { describe, expect, test, vi } from "vitest";
import { ERAS } from "@/scripts/smoke/clients";
import { loadApp } from "./support/app";
import { expectPortable } from "./support/portable";

// Every tool of server/index.ts is held to these rules, with no list to keep here.
const settings = { MCP_DIAGNOSTICS: "true" };
vi.stubEnv("MCP_DIAGNOSTICS", "true");
const { server } = await import("@/server");
const connect = async (era) => (await loadApp(settings, () => import("@/server"))).connect(era);

test("there are no more tools than clients show", () => {
  expect(server.tools.size).toBeLessThanOrEqual(40);
});

describe.each([...server.tools.keys()])("%s", (name) => {
  test("is published in a form that every client accepts", async () => {
    const { tools } = await (await connect("2025")).client.listTools();
    const tool = tools.find((listed) => listed.name === name);
    expect(name).toMatch(/^[a-z][a-z0-9_]{0,45}$/);
    expect(
      server.name.length + name.length,
      "the server's name and the tool's",
    ).toBeLessThanOrEqual(57);
    expect(Buffer.byteLength(tool.description), "the description").toBeLessThan(2048);
    expect(Buffer.byteLength(JSON.stringify(tool.inputSchema)), "the input schema").toBeLessThan(
      4000,
    );
    expect(tool.inputSchema).toMatchObject({ type: "object", properties: {} });
    expectPortable(tool.inputSchema);
    if (tool.outputSchema) expectPortable(tool.outputSchema);
    for (const hint of ["readOnlyHint", "destructiveHint", "openWorldHint"]) {
      expect(tool.annotations[hint], hint).toBeTypeOf("boolean");
    }
  });

  const examples = server.tools.get(name).listing._meta?.examples ?? [];
  test.each(examples.flatMap((example) => ERAS.map((era) => [example, era])))(
    "runs its example %j for a %s client",
    async (example, era) => {
      const { client, call } = await connect(era);
      // After listing, the client checks each result against the published output schema.
      await client.listTools();
      const outcome = await call(name, example).then(
        (result) => (result.isError ? result.content[0].text : "ok"),
        (error) => error.message,
      );
      expect(outcome).toMatch(/^ok$|Cannot request input/);
    },
  );
});
