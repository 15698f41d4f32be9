import { readFileSync } from "node:fs";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { describe, expect, test } from "vitest";
import { loadApp, loadWith, ORIGIN } from "@/tests/support/app";
import { loadExamples } from "@/tests/support/docs";
import { PROTOCOL_VERSIONS } from "../smoke/clients.ts";

const text = (text) => [{ type: "text", text }];
const image = (data, mimeType = "image/png") => ({ content: [{ type: "image", mimeType, data }] });
const PNG = readFileSync("public/icon.png");
const JPEG = Buffer.from("ffd8ffe000104a46494600", "hex").toString("base64");

describe.each(PROTOCOL_VERSIONS)("for a %s client", (era) => {
  async function callReturning(value) {
    const app = await loadWith(({ defineTool }) => ({
      tools: [defineTool({ name: "t", handler: () => value })],
    }));
    const result = await (await app.connect(era)).call("t", {});
    return { result, log: JSON.stringify(await app.logs()) };
  }

  test.each([
    [{ isError: true, content: "No such order" }, "No such order"],
    [{ isError: true, message: "No such order" }, '{"message":"No such order"}'],
    [{ isError: true, content: [], structuredContent: { code: 4 } }, '{"code":4}'],
    [{ isError: true }, "The tool failed."],
  ])("%j is an error, also in the log", async (value, message) => {
    const { result, log } = await callReturning(value);
    expect(result).toMatchObject({ isError: true, content: text(message) });
    expect(log).toContain('"outcome":"tool_error"');
  });

  test.each([
    [{ content: [{ type: "text", text: undefined }] }, "content.0 is malformed: text"],
    [{ content: [...text("a"), { type: "json" }] }, "content.1 is malformed: its type"],
    [image(PNG), "content.0 is malformed: data must be base64"],
    [image(`data:image/jpeg;base64,${JPEG}`), "content.0 is malformed: data must be base64"],
  ])(
    "malformed part %# is an error that names it, and says that the tool ran",
    async (value, cause) => {
      const { result, log } = await callReturning(value);
      expect(result).toMatchObject({
        isError: true,
        content: text(expect.stringContaining("The tool did run")),
      });
      expect(log).toContain(cause);
    },
  );

  test.each([
    { content: "A post" },
    { content: [{ title: "A post" }] },
    { id: 1, content: [{ type: "image", url: "a.png" }] },
    { id: 1, isError: false },
  ])("%j stays data", async (value) => {
    expect((await callReturning(value)).result.structuredContent).toEqual(value);
  });

  test("empty content counts as missing", async () => {
    const { result } = await callReturning({ content: [], structuredContent: { total: 36 } });
    expect(result.content).toEqual(text('{"total":36}'));
  });

  test.each([
    [image(JPEG), "image/jpeg", false],
    [image(PNG.toString("base64"), "image/jpg"), "image/png", false],
    [image(btoa("<svg/>"), "image/svg+xml"), "image/svg+xml", true],
  ])(
    "image %# gets its true type, with a warning if models refuse that",
    async (value, type, warns) => {
      const { result, log } = await callReturning(value);
      expect(result.content[0].mimeType).toBe(type);
      expect(log.includes("Models refuse")).toBe(warns);
    },
  );
});

describe("elicitation", () => {
  test("a 2025 client is told that the cause is the missing session", async () => {
    const result = await (await (await loadApp()).connect("2025")).call("ask", {});
    expect(result.content).toEqual(
      text(expect.stringMatching(/^Cannot request input from the user.*needs a session/)),
    );
  });

  async function clientOfExample(mode) {
    const app = await loadApp({}, async () => {
      const { defineServer } = await import("../index.ts");
      const { deleteAll } = await loadExamples("tools")("delete-all");
      return {
        server: defineServer({ name: "test", version: "1", description: "", tools: [deleteAll] }),
      };
    });
    const options = { versionNegotiation: { mode }, capabilities: { elicitation: { form: {} } } };
    const client = new Client({ name: "test", version: "1" }, options);
    client.setRequestHandler("elicitation/create", () => ({
      action: "accept",
      content: { confirmed: false },
    }));
    await client.connect(
      new StreamableHTTPClientTransport(new URL(`${ORIGIN}/mcp`), {
        fetch: (_url, init) => app.send(init),
      }),
    );
    return async (args) =>
      (await client.callTool({ name: "delete_all", arguments: args })).content[0].text;
  }

  test("the documented confirmation falls back to an argument for a 2025 client", async () => {
    const call = await clientOfExample("legacy");
    expect(await call({})).toContain("Ask the user to confirm");
    expect(await call({ confirmed: true })).toBe("Deleted every draft.");
  });

  test("the documented confirmation asks the user of a 2026 client", async () => {
    const call = await clientOfExample("auto");
    expect(await call({ confirmed: true })).toBe("Nothing was deleted.");
  });
});
