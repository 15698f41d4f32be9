import { expect, test } from "vitest";
import { withMcp } from "./config.ts";

const load = (config) => withMcp(config)("phase-production-server", {});
const rewrite = (source) => ({ source, destination: "/own" });
const NOT_FOUND = expect.objectContaining({ destination: "/.well-known/not-found" });

test("your options are kept, beside the defaults", async () => {
  expect(await load({ poweredByHeader: false, experimental: { taint: true } })).toMatchObject({
    poweredByHeader: false,
    skipTrailingSlashRedirect: true,
    experimental: { taint: true, preloadEntriesOnStart: false },
  });
});

test("your headers come last, so that they override the security headers", async () => {
  const own = { source: "/embed", headers: [{ key: "x-frame-options", value: "SAMEORIGIN" }] };
  const rules = await (await load({ headers: async () => [own] })).headers();
  expect(rules[0].headers).toContainEqual({ key: "x-frame-options", value: "DENY" });
  expect(rules.at(-1)).toEqual(own);
});

test("a list of your rewrites is tried before the JSON 404s", async () => {
  const config = await load({ rewrites: async () => [rewrite("/sse")] });
  expect(await config.rewrites()).toEqual({
    beforeFiles: [NOT_FOUND],
    afterFiles: [rewrite("/sse"), NOT_FOUND],
    fallback: [NOT_FOUND],
  });
});

test.each(["beforeFiles", "afterFiles", "fallback"])(
  "your %s rewrites come first",
  async (phase) => {
    const config = await load({ rewrites: async () => ({ [phase]: [rewrite("/a")] }) });
    expect((await config.rewrites())[phase]).toEqual([rewrite("/a"), NOT_FOUND]);
  },
);

test("basePath is refused by name", () => {
  expect(() => withMcp({ basePath: "/tools" })).toThrow("basePath is not supported");
});
