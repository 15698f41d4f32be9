import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { node } from "@/tests/support/production";
import { log } from "./log.ts";

test.each([
  ["", [[1, 2, 3], [4]]],
  ["1", [[1], [2], [3], [4]]],
])(
  "with VERCEL=%j, a burst of lines is written whole and in order, as %j",
  async (flag, writes) => {
    vi.stubEnv("VERCEL", flag);
    const info = vi.spyOn(console, "info").mockImplementation(() => {});
    for (const n of [1, 2, 3]) log("info", { n });
    await setImmediate();
    log("info", { n: 4 });
    await setImmediate();
    const numbers = ([text]) => text.split("\n").map((line) => JSON.parse(line).n);
    expect(info.mock.calls.map(numbers)).toEqual(writes);
  },
);

test("an error is written at once", () => {
  const error = vi.spyOn(console, "error").mockImplementation(() => {});
  log("error", { n: 1 });
  expect(JSON.parse(error.mock.calls[0][0])).toMatchObject({ level: "error", n: 1 });
});

test.each(["process.exit(0)", "throw new Error()"])("no line is lost at %s", async (end) => {
  const code = `const { log } = require("./packages/core/src/log.ts"); log("info", { n: 1 }); log("info", { n: 2 }); ${end}`;
  expect((await node(["--import=tsx", "-e", code])).stdout).toMatch(/"n":1}\n.*"n":2}\n$/);
});
