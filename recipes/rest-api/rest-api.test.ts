import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test, vi } from "vitest";
import { call } from "@/tests/support/call";
import { searchIssues, updateIssue } from ".";

const ISSUE = {
  number: 7,
  title: "Slow",
  state: "open",
  body: "x".repeat(9000),
  html_url: "u",
  user: {},
};
const search = { repository: "acme/shop", query: "a&b" };

/** Stands in for the API on loopback, and keeps what it was sent. With no status it never answers. */
async function mockApi(status, body = {}, headers = {}) {
  const seen = [];
  const server = createServer(async (request, response) => {
    const sent = {
      request,
      body: String(Buffer.concat(await request.toArray())),
      closed: once(response, "close"),
    };
    seen.push(sent);
    if (status) response.writeHead(status, headers).end(body && JSON.stringify(body));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  vi.stubEnv("REST_API_URL", `http://127.0.0.1:${server.address().port}/`);
  vi.stubEnv("REST_API_TOKEN", "test-token");
  return seen;
}

test("a search sends the token, trims each issue, and says whether there is more", async () => {
  const seen = await mockApi(200, { total_count: 21, items: [ISSUE] });
  expect(await call(searchIssues, search)).toEqual({
    issues: [{ number: 7, title: "Slow", state: "open", body: `${"x".repeat(500)}…`, url: "u" }],
    total: 21,
    nextPage: 2,
  });
  expect((await call(searchIssues, { ...search, page: 2 })).nextPage).toBeUndefined();
  expect(seen[1].request.url).toBe(
    "/search/issues?q=repo%3Aacme%2Fshop+is%3Aissue+a%26b&page=2&per_page=20",
  );
  expect(seen[1].request.headers.authorization).toBe("Bearer test-token");
});

test("an update sends only what was given, and to that issue alone", async () => {
  const seen = await mockApi(200, ISSUE);
  await call(updateIssue, { repository: "acme/shop", number: 7, body: "", title: "" });
  await expect(call(updateIssue, { repository: "acme/..", number: 7 })).rejects.toThrow(
    "repository",
  );
  expect(seen.map(({ request, body }) => [request.method, request.url, body])).toEqual([
    ["PATCH", "/repos/acme/shop/issues/7", '{"body":""}'],
  ]);
});

test.each([
  [401, /refused this server's token.*REST_API_TOKEN/s],
  [404, /no such item.*search_issues/s],
  [422, /refused the request: Bad query/],
  [429, /rate limit.*in 12 s/s],
])("a %i tells the model what to do", async (status, advice) => {
  await mockApi(status, { message: "Bad query" }, { "retry-after": "12" });
  await expect(call(searchIssues, search)).rejects.toMatchObject({
    code: "tool_error",
    message: expect.stringMatching(advice),
  });
});

test("with no token, the call names the variable and sends nothing", async () => {
  const seen = await mockApi(200);
  vi.stubEnv("REST_API_TOKEN", "");
  await expect(call(searchIssues, search)).rejects.toThrow("REST_API_TOKEN");
  expect(seen).toEqual([]);
});

test("a cancelled call ends its request", async () => {
  const [seen, controller] = [await mockApi(), new AbortController()];
  const pending = call(searchIssues, search, { signal: controller.signal });
  await expect.poll(() => seen.length).toBe(1);
  controller.abort();
  await expect(pending).rejects.toThrow("cancelled");
  await seen[0].closed;
});

test.each([204, 200])(
  "an update that is answered with an empty %i is a success",
  async (status) => {
    await mockApi(status, "");
    expect(
      await call(updateIssue, { repository: "acme/shop", number: 7, state: "closed" }),
    ).toEqual({ number: 7 });
  },
);

test.each([
  [403, {}, { "retry-after": "30" }, /rate limit.*in 30 s/s],
  [403, {}, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": "1800000900" }, /in 900 s/],
  [409, { message: "Conflict" }, {}, /Conflict.*retry/s],
  [410, { message: "Issues are disabled" }, {}, /disabled.*Do not retry/s],
  [422, { message: "Failed", errors: [{ field: "title", code: "missing" }] }, {}, /title: missing/],
])("refusal %# says what happened, and what to do", async (status, body, headers, advice) => {
  await mockApi(status, body, headers);
  vi.spyOn(Date, "now").mockReturnValue(1_800_000_000_000);
  await expect(call(searchIssues, search)).rejects.toThrow(advice);
});

test("a search that the API cut short says so", async () => {
  await mockApi(200, { total_count: 0, items: [], incomplete_results: true });
  expect((await call(searchIssues, search)).note).toContain("may be more");
});
