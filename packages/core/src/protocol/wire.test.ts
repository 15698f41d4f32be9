import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { loadApp, loadWith, rpc } from "@/tests/support/app";
import { PROTOCOL_VERSIONS } from "../smoke/clients.ts";

describe.each(PROTOCOL_VERSIONS)("for a %s client", (era) => {
  async function read(uri, template) {
    const app = await loadWith(({ defineResource }) => ({
      resources: [
        defineResource({ uri: template, name: "r", handler: (found) => JSON.stringify(found) }),
      ],
    }));
    return JSON.parse(
      (await (await app.connect(era)).client.readResource({ uri })).contents[0].text,
    );
  }

  test.each([
    ["docs://Asia%2FTokyo", "docs://{name}", { name: "Asia/Tokyo" }],
    ["docs://v1..v2", "docs://{name}", { name: "v1..v2" }],
    ["docs://Ada Lovelace", "docs://{name}", { name: "Ada Lovelace" }],
    ["file:///etc/a", "file://{+path}", { path: "/etc/a" }],
    ["KBInfo://page/A", "KBInfo://page/{p}", { p: "A" }],
    ["kbinfo://page/A", "KBInfo://page/{p}", { p: "A" }],
    ["kbinfo://page", "KBInfo://page", {}],
    ["https://example.com/A", "https://Example.com/{p}", { p: "A" }],
    ["docs://a/caf%c3%a9/1", "docs://a/café/{n}", { n: "1" }],
    ["docs://a/caf%c3%a9", "docs://a/café", {}],
    ["shop://items", "shop://items{?page,limit}", {}],
    ["shop://items?limit=5", "shop://items{?page,limit}", { limit: "5" }],
    ["shop://items?limit=5&page=a%26b", "shop://items{?page,limit}", { page: "a&b", limit: "5" }],
    ["shop://s/1?b=2", "shop://s/{id}{?a}{&b}", { id: "1", b: "2" }],
    ["shop://s?all=1&b=2", "shop://s?all=1{&a,b}", { b: "2" }],
  ])("%s matches %s", async (uri, template, variables) => {
    expect(await read(uri, template)).toEqual(variables);
  });

  test.each([
    ["docs://..%2F..%2Fx", "docs://{name}"],
    ["docs://a%5C..%5Cx", "docs://{name}"],
    ["docs://%2E%2E", "docs://{name}"],
    ["docs://%2Fetc%2Fpasswd", "docs://{name}"],
    ["docs://C%3A%5Cx", "docs://{name}"],
    ["docs://a%00", "docs://{name}"],
    ["docs://x/..%2Fy", "docs://x/{+name}"],
  ])("%s is no way out of a folder", async (uri, template) => {
    await expect(read(uri, template)).rejects.toThrow('name may not contain ".."');
  });

  test("a misspelled query variable is not found", async () => {
    await expect(read("shop://items?pgae=2", "shop://items{?page}")).rejects.toThrow(/not found/);
  });

  test("progress is sent only as it increases", async () => {
    const app = await loadWith(({ defineTool }) => ({
      tools: [
        defineTool({
          name: "t",
          async handler(_args, { progress }) {
            for (const done of [0, 2, 1, 1, Number.NaN, 2, 3]) await progress(done);
            return new Promise((resolve) => setTimeout(resolve, 50, ""));
          },
        }),
      ],
    }));
    const seen = [];
    await (await app.connect(era)).call(
      "t",
      {},
      { onprogress: ({ progress }) => seen.push(progress) },
    );
    expect(seen).toEqual([0, 2, 3]);
  });

  test.each([false, true])(
    "a silent call is kept alive, and then answered (progress: %s)",
    async (reports) => {
      let finish: (text: string) => void;
      const app = await loadWith(({ defineTool }) => ({
        tools: [
          defineTool({
            name: "t",
            async handler(_args, { progress }) {
              const text = await new Promise((resolve) => {
                finish = resolve;
              });
              if (reports) await progress(1);
              return text;
            },
          }),
        ],
      }));
      let received = "";
      const { connect } = await import("../smoke/clients.ts");
      const { call } = await connect(era, new URL("http://localhost/mcp"), async (_url, init) => {
        const response = await app.send(init);
        // Each response starts on a line of its own.
        received += "\n";
        const write = (chunk) => {
          received += Buffer.from(chunk);
        };
        response.clone().body?.pipeTo(new WritableStream({ write }));
        return response;
      });
      vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
      onTestFinished(() => vi.useRealTimers());
      const pending = call("t", {}, { onprogress() {} });
      while (!finish) await new Promise((resolve) => setTimeout(resolve, 5));
      await vi.advanceTimersByTimeAsync(35_000);
      await expect.poll(() => received.match(/^: keepalive/gm)?.length).toBe(2);
      finish("Done");
      expect((await pending).content[0].text).toBe("Done");
      await expect
        .poll(async () => (await app.logs()).filter(({ tool }) => tool))
        .toMatchObject([{ outcome: "ok" }]);
    },
  );
});

test.each([[[]], [null], [{ cursor: null }], [{ cursor: "" }]])(
  "params of %j are as if absent",
  async (params) => {
    const { result } = await (await (await loadApp()).post(rpc("tools/list", params))).json();
    expect(result.tools.length).toBeGreaterThan(0);
  },
);

test.each(["tools/list", "prompts/list", "resources/list", "resources/templates/list"])(
  "%s refuses a junk cursor",
  async (method) => {
    for (const cursor of ["junk", 5]) {
      const { error } = await (await (await loadApp()).post(rpc(method, { cursor }))).json();
      expect(error).toEqual({ code: -32602, message: expect.stringContaining("cursor") });
    }
  },
);

test.each(["tauri://localhost", "capacitor://localhost", "app://my.app:8080"])(
  "the origin %s can be allowed",
  async (origin) => {
    const app = await loadApp({ MCP_ALLOWED_ORIGINS: `${origin}/` });
    expect((await app.post(rpc("ping"), { origin })).status).toBe(200);
    expect((await app.post(rpc("ping"), { origin: "tauri://other" })).status).toBe(403);
  },
);

test.each([[["2025", "2026"]], [["2026", "2025"]]])(
  "a list that is kept has each protocol version's form, asked in the order %j",
  async (eras) => {
    const app = await loadWith(
      ({ defineTool }) => ({
        tools: [defineTool({ name: "t", outputSchema: z.array(z.int()), handler: () => [1] })],
      }),
      { NODE_ENV: "production" },
    );
    for (const era of [...eras, ...eras]) {
      const { tools, ttlMs } = await (await app.connect(era)).client.listTools();
      expect([tools[0].outputSchema.type, ttlMs]).toEqual(
        era === "2025" ? ["object", undefined] : ["array", 300_000],
      );
    }
  },
);
