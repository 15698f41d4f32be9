import { expect, test } from "vitest";
import { loadApp, rpc } from "@/tests/support/app";

test.each([
  [{ timezone: null }, {}],
  [{ timezone: "", flag: "", size: null, tags: "" }, { timezone: "" }],
  [{ size: "", nested: "" }, {}],
  [{ toolCallId: "1", sessionId: "s", action: "send", chatInput: "hi", _meta: {} }, {}],
  [{ clearable: null }, { clearable: null }],
  [{ count: "3" }, { count: 3 }],
  [{ count: " -2.5e1 " }, { count: -25 }],
  [{ flag: "true" }, { flag: true }],
  [{ flag: "False" }, { flag: false }],
  [{ tags: '["a"]' }, { tags: ["a"] }],
  [{ tags: ["1", "true", ""] }, { tags: ["1", "true", ""] }],
  [{ timezone: "null" }, { timezone: "null" }],
  [{ nested: '{"ids":["1",2],"note":null}' }, { nested: { ids: [1, 2] } }],
])("%j reaches the handler as %j", async (sent, received) => {
  const result = await (await loadApp()).call("mirror", { count: 1, ...sent });
  expect(result.structuredContent).toEqual({ args: { count: 1, ...received } });
});

test.each([
  [{ count: "abc" }, /count: expected number/],
  [{ count: "" }, /count: expected number/],
  [{ count: " " }, /count: expected number/],
  [{ count: "0x10" }, /count: expected number/],
  [{ count: "1,5" }, /count: expected number/],
  [{ count: null }, /count: expected number/],
  [{}, /count: expected number, received nothing/],
  [{ count: 1, flag: "1" }, /flag: expected boolean/],
  [{ count: 1, nested: { ids: [1.5] } }, /nested\.ids\.0: /],
  [
    { count: 1, time_zone: "Asia/Tokyo" },
    /unknown key "time_zone".*valid keys are: count, .*timezone/s,
  ],
  [{ count: 1, nested: { ids: [], nte: "" } }, /unknown key "nested\.nte".*ids, note/s],
  [{ count: "9007199254740993" }, /count: expected number/],
  [{ count: 1, nested: '{"ids":[9007199254740993]}' }, /nested: expected object/],
  [{ count: 1, random_string: "" }, /unknown key "random_string"/],
  [{ count: 1, nested: { ids: [], action: "" } }, /unknown key "nested\.action"/],
  [{ count: 1, constructor: 1 }, /unknown key "constructor"/],
])("%j is an error that names the cause", async (sent, cause) => {
  const result = await (await loadApp()).call("mirror", sent);
  expect(result).toEqual({
    isError: true,
    content: [{ type: "text", text: expect.stringMatching(cause) }],
  });
});

test.each(["123", "null", "", "[1]", " true "])("the text %j stays text", async (message) => {
  const result = await (await loadApp()).call("echo", { message });
  expect(result.content).toEqual([{ type: "text", text: `Tool echo: ${message}` }]);
});

test.each([undefined, null, {}, "", "{}", { random_string: "dummy" }])(
  "arguments of %j are no arguments",
  async (args) => {
    expect((await (await loadApp()).call("picture", args)).content[0].type).toBe("image");
  },
);

test.each(["missing", "constructor", "__proto__"])("the tool %s is unknown", async (name) => {
  const { error } = await (await (await loadApp()).post(rpc("tools/call", { name }))).json();
  expect(error).toEqual({
    code: -32602,
    message: expect.stringContaining(`Unknown tool "${name}"`),
  });
});
