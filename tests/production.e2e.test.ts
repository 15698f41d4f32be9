import { symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join, relative } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { readMessages } from "@/packages/core/src/protocol/messages";
import { connect, PROTOCOL_VERSIONS } from "@/packages/core/src/smoke/clients";
import { KEY, postInit, rpc, toolCall } from "./support/app";
import { mcpRemote, tempFolder } from "./support/processes";
import { folderOf, freePort, launch, ROOT, smoke, start } from "./support/production";

const server = await start("fixture");
afterAll(server.stop);
const get = (path, init) => fetch(server.origin + path, { redirect: "manual", ...init });

describe("nearly right URLs", () => {
  test("/mcp/ is served with no redirect", async () => {
    expect(await (await get("/mcp/", postInit(rpc("ping")))).json()).toMatchObject({ result: {} });
  });

  test.each([
    ["POST", "/"],
    ["POST", "/api/mcp"],
    ["GET", "/sse"],
    ["POST", "/any/other/path"],
    ["POST", "/register"],
    ["GET", "/.well-known/oauth-protected-resource"],
    ["GET", "/.well-known/oauth-protected-resource/mcp"],
    ["GET", "/.well-known/oauth-authorization-server"],
    ["GET", "/.well-known/openid-configuration/mcp"],
  ])("%s %s gets a JSON 404 that names the endpoint", async (method, path) => {
    const response = await get(path, method === "POST" ? postInit(rpc("ping")) : {});
    expect(response.status).toBe(404);
    expect(await response.json()).toMatchObject({ error: "not_found", endpoint: server.url });
  });
});

test("a browser gets HTML for an unknown path", async () => {
  const { status, headers } = await get("/nothing", { headers: { accept: "text/html,*/*" } });
  expect([status, headers.get("content-type")]).toEqual([404, "text/html; charset=utf-8"]);
});

test("HEAD and a GET for a stream end at once", async () => {
  expect((await get("/mcp", { method: "HEAD" })).status).toBe(200);
  const response = await get("/mcp", { headers: { accept: "text/event-stream" } });
  expect([response.status, response.headers.get("allow")]).toEqual([405, "POST, OPTIONS"]);
});

test.each([{}, { "content-length": 50_000_000 }])(
  "a body with %j gets 413 before it has ended",
  async (headers) => {
    const upload = request(server.url, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
    });
    onTestFinished(() => void upload.destroy());
    upload.write(Buffer.alloc(5 * 1024 * 1024, " "));
    const response = await new Promise((resolve, reject) =>
      upload.on("response", resolve).on("error", reject),
    );
    expect(response.statusCode).toBe(413);
  },
);

test.each(PROTOCOL_VERSIONS)(
  "a %s client gets progress while the tool runs, and its disconnect stops the tool",
  async (era) => {
    const { client, call } = await connect(era, new URL(server.url), fetch);
    const seen = [];
    const pending = call(
      "slow",
      { steps: 1000, tag: era },
      { onprogress: ({ progress }) => seen.push(progress) },
    ).catch(() => "closed");
    await expect.poll(() => seen.slice(0, 2)).toEqual([1, 2]);
    await client.close();
    expect(await pending).toBe("closed");
    await expect.poll(server.logs).toContainEqual({ stopped: era });
  },
);

test("compression does not hold progress back", async () => {
  const call = toolCall("slow", { steps: 1000 });
  call.params._meta = { progressToken: 1 };
  const controller = new AbortController();
  const init = postInit(call, { accept: "text/event-stream", "accept-encoding": "gzip" });
  const { value } = await readMessages(
    await get("/mcp", { ...init, signal: controller.signal }),
  ).next();
  controller.abort();
  expect(value.method).toBe("notifications/progress");
});

/** Starts the fixture's build from another folder, and gives its log once it has refused a call. */
async function startIn(folder, env = {}) {
  for (const name of [".next", "next.config.ts", "tsconfig.json"])
    symlinkSync(join(folderOf("fixture"), name), join(folder, name));
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const disabled = await start(relative(folderOf(""), folder), env);
  onTestFinished(disabled.stop);
  expect((await fetch(disabled.url, postInit(rpc("ping")))).status).toBe(503);
  await expect.poll(() => disabled.output).toContain("Bad settings");
  return disabled.output;
}

describe("settings", () => {
  test("an open server says so once", async () => {
    expect(await (await get("/health")).json()).toEqual({
      status: "ok",
      name: "fixture",
      version: "1.2.3",
      auth: "open",
    });
    expect(server.logs().filter(({ message }) => message?.includes("open to anyone"))).toHaveLength(
      1,
    );
  });

  test("the same build takes a key and a public URL, and nothing open shows the catalog", async () => {
    const locked = await start("fixture", {
      MCP_API_KEY: KEY,
      NEXT_PUBLIC_APP_URL: "https://mcp.example.com",
    });
    onTestFinished(locked.stop);
    const texts = await Promise.all(
      ["/", "/health", "/mcp", "/sse"].map(async (path) =>
        (await fetch(locked.origin + path)).text(),
      ),
    );
    expect(texts[0]).toContain("https://mcp.example.com/mcp");
    expect(JSON.parse(texts[1]).auth).toBe("key");
    expect(texts.join() + locked.output).not.toMatch(
      new RegExp(`whoami|fixture://|behave|open to anyone|${KEY}`),
    );

    const client = await mcpRemote(locked.url, ["--header", `Authorization:\${AUTH_HEADER}`], {
      AUTH_HEADER: `Bearer ${KEY}`,
    });
    expect((await client.callTool({ name: "whoami" })).content[0].text).toContain('"kind":"key"');
  });

  test.each([
    ["MCP_API_KEY", "tiny-secret"],
    ["MCP_RATE_LIMIT", "plenty"],
  ])("%s=%s stops the server, by name", async (name, value) => {
    const failed = launch("fixture", await freePort(), { [name]: value });
    onTestFinished(failed.stop);
    expect((await failed.exited)[0]).toBe(1);
    expect(failed.output).toContain(name);
    expect(failed.output).not.toContain(value);
  });

  test("a lost key is found under `next start <folder>` too", async () => {
    const folder = tempFolder();
    symlinkSync(join(folderOf("fixture"), ".next"), join(folder, ".next"));
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    writeFileSync(join(folder, ".env.local"), `MCP_API_KEY=${KEY}\nMCP_API_KEY=\n`);
    const disabled = await start("fixture", {}, { args: [folder] });
    onTestFinished(disabled.stop);
    expect((await fetch(disabled.url, postInit(rpc("ping")))).status).toBe(503);
  });

  test("with requireAuth and no key, the log, the page, /health and the smoke test say what to set", async () => {
    const disabled = await start("recipes", { FIXTURE_REQUIRES_AUTH: "1" });
    onTestFinished(disabled.stop);
    const ask = async (path, init) => {
      const response = await fetch(disabled.origin + path, init);
      return [response.status, await response.text()];
    };
    const remedy = expect.stringContaining("Set MCP_API_KEY or MCP_OAUTH_ISSUER");
    expect(await ask("/api/mcp", postInit(rpc("tools/list")))).toEqual([503, remedy]);
    expect(await ask("/api/tools")).toEqual([503, remedy]);
    expect(await ask("/health")).toEqual([503, remedy]);
    expect(await ask("/")).toEqual([200, remedy]);
    expect((await ask("/"))[1]).not.toContain("save_note");
    const { code, stdout } = await smoke([`${disabled.origin}/api/mcp`]);
    expect([code, stdout, disabled.output]).toEqual([1, remedy, remedy]);
  });

  test("a settings file in UTF-16 is refused, not ignored", async () => {
    const cwd = tempFolder();
    writeFileSync(join(cwd, ".env.local"), `\uFEFFMCP_API_KEY=${KEY}\r\n`, "utf16le");
    expect(await startIn(cwd)).toContain(".env.local is saved as UTF-16");
  });

  test("a key from the shell that Next expands away disables the endpoint", async () => {
    const cwd = tempFolder();
    writeFileSync(join(cwd, ".env.local"), "MCP_API_KEY=\n");
    expect(await startIn(cwd, { MCP_API_KEY: `$${KEY}`.replaceAll("-", "") })).toContain(
      "MCP_API_KEY in the shell was changed",
    );
  });

  test.each(["$ecretKey0123456789abcdef", "#ecretKey0123456789abcdef"])(
    "the key %s in .env.local disables the endpoint",
    async (key) => {
      const cwd = tempFolder();
      writeFileSync(join(cwd, ".env.local"), `MCP_API_KEY=${key}\n`);
      const output = await startIn(cwd);
      expect(output).toContain(`MCP_API_KEY in .env.local has a ${key[0]}`);
      expect(output).not.toContain("ecretKey");
    },
  );
});
