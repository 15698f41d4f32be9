import { expect, onTestFinished, test, vi } from "vitest";
import { KEY, loadApp, rpc } from "@/tests/support/app";
import { bearer, mockIssuer } from "@/tests/support/issuer";
import { memoryCounter } from "../rate/memory.ts";

const ping = rpc("ping");
const from = (address) => ({ "x-forwarded-for": address });
async function statuses(app, ...headerSets) {
  const seen = [];
  for (const headers of headerSets) seen.push((await app.post(ping, headers)).status);
  return seen;
}

test("past the limit comes 429 with Retry-After, until the minute is over", async () => {
  const app = await loadApp({ MCP_RATE_LIMIT: "2" });
  vi.setSystemTime(0);
  onTestFinished(() => vi.useRealTimers());
  expect(await statuses(app, {}, {})).toEqual([200, 200]);
  vi.setSystemTime(45_000);
  const refused = await app.post(ping);
  expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "15"]);
  vi.setSystemTime(60_000);
  expect(await statuses(app, {})).toEqual([200]);
});

test("each message of a batch counts, and so does a bad body", async () => {
  const app = await loadApp({ MCP_RATE_LIMIT: "5" });
  expect((await app.post([1, 2, 3].map((id) => rpc("ping", {}, id)))).status).toBe(200);
  expect((await app.post("{")).status).toBe(400);
  expect((await app.post([1, 2].map((id) => rpc("ping", {}, id)))).status).toBe(429);
});

test("each key and each subject has its own budget, wherever it calls from", async () => {
  const issuer = await mockIssuer();
  const app = await loadApp({
    ...issuer.settings,
    MCP_RATE_LIMIT: "1",
    MCP_API_KEY: `${KEY},${KEY}2`,
  });
  const tokens = [KEY, `${KEY}2`, await issuer.sign({ sub: "a" }), await issuer.sign({ sub: "b" })];
  expect(await statuses(app, ...tokens.map(bearer))).toEqual([200, 200, 200, 200]);
  const elsewhere = tokens.map((token) => ({ ...bearer(token), ...from("192.0.2.9") }));
  expect(await statuses(app, ...elsewhere)).toEqual([429, 429, 429, 429]);
});

test("failed sign-ins are limited by address, and valid callers there are not", async () => {
  const app = await loadApp({ MCP_RATE_LIMIT: "2", MCP_API_KEY: KEY });
  expect(
    await statuses(app, bearer("a"), bearer("b"), bearer("c"), bearer(KEY), from("192.0.2.9")),
  ).toEqual([401, 401, 429, 200, 401]);
});

test.each([
  [{}, from("198.51.100.1, 192.0.2.1"), "192.0.2.1"],
  [
    {},
    { ...from("192.0.2.1"), "x-real-ip": "192.0.2.2", "x-vercel-forwarded-for": "192.0.2.3" },
    "192.0.2.1",
  ],
  [{ VERCEL: "1" }, { ...from("192.0.2.1"), "x-vercel-forwarded-for": "192.0.2.3" }, "192.0.2.3"],
  [{}, from("::ffff:192.0.2.1"), "192.0.2.1"],
  [{}, from("192.0.2.1:5000"), "192.0.2.1"],
  [{}, from("2001:DB8:0:01:aaaa::1"), "2001:db8:0:1::/64"],
  [{}, from("[2001:db8::2]:443"), "2001:db8:0:0::/64"],
  [{}, from("anything"), "unknown"],
])("with %j, %j is the address %s", async (settings, headers, address) => {
  const app = await loadApp(settings);
  await app.post(ping, headers);
  expect((await app.logs())[0].caller).toBe(`ip:${address}`);
});

test("memory is bounded: a full counter forgets its oldest caller", () => {
  const count = memoryCounter(3);
  for (const caller of ["a", "b", "c", "d"]) count(caller, 1);
  expect(["d", "b", "a"].map((caller) => count(caller, 1).used)).toEqual([2, 2, 1]);
});

test("a request with no credentials gets the challenge, however busy its address is", async () => {
  const app = await loadApp({ ...(await mockIssuer()).settings, MCP_RATE_LIMIT: "1" });
  expect(await statuses(app, {}, {}, bearer("a"), bearer("b"), {})).toEqual([
    401, 401, 401, 429, 401,
  ]);
});
