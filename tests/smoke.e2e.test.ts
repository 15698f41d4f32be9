import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { readEndpoint } from "@/lib/url";
import { KEY } from "./support/app";
import { mockServer } from "./support/processes";
import { freePort, script, start } from "./support/production";

const smoke = (args, env) => script("test-streamable-http-client.ts", args, { env });
const locked = await start("fixture", { MCP_API_KEY: KEY });
afterAll(locked.stop);

/** Passes requests on to the fixture server, whole, and lets a test change the answers. */
const relay = (change) =>
  mockServer(async (request, response) => {
    const { host, connection, ...headers } = request.headers;
    const body = request.method === "POST" ? Buffer.concat(await request.toArray()) : undefined;
    const answer = await fetch(locked.url, { method: request.method, headers, body });
    const text = change(await answer.text(), request);
    response
      .writeHead(answer.status, {
        "content-type": answer.headers.get("content-type") ?? "text/plain",
      })
      .end(text);
  });

test("it passes on your server, with one timed line a check", async () => {
  const { origin, stop } = await start("product");
  onTestFinished(stop);
  const { code, stdout } = await smoke([`${origin.replace("http://", "")}/`]);
  expect(stdout).toMatch(
    /^PASS +\d+ ms {2}2025 connect.*^PASS +\d+ ms {2}2026 list tools.* 0 failed/ms,
  );
  expect(code).toBe(0);
});

test("with a key it passes, calls only read-only tools, and sees progress as it happens", async () => {
  const { code, stdout } = await smoke([locked.url, "--json"], { MCP_TOKEN: KEY });
  const { ok, checks } = JSON.parse(stdout);
  expect([code, ok]).toEqual([0, true]);
  for (const era of ["2025", "2026"]) {
    const check = (name) => checks.find((each) => each.name === `${era} call ${name}`);
    expect(check("mirror")).toMatchObject({ status: "pass" });
    expect(check("crash")).toMatchObject({ status: "skip", detail: "it may change something" });
    expect(check("ask")).toMatchObject({ status: "skip", detail: "it asks the user for input" });
    expect(check("slow")).toMatchObject({
      status: "pass",
      detail: "progress arrived as it happened",
    });
  }
  expect(
    locked.logs().filter(({ tool }) => ["crash", "refuse", "hang", "noisy"].includes(tool)),
  ).toEqual([]);
});

test("it sends secrets and never prints them, and reports a proxy that buffers", async () => {
  const url = await relay((text, { headers }) =>
    text.replace(
      "Tool echo",
      `${headers.authorization} ${headers["x-team"]} ${headers["x-vercel-protection-bypass"]}`,
    ),
  );
  const args = [
    `${url}/mcp?key=query-secret`,
    "-v",
    "--token",
    KEY,
    "--header",
    "X-Team: team-secret",
  ];
  const { code, stdout, stderr } = await smoke(args, {
    VERCEL_AUTOMATION_BYPASS_SECRET: "bypass-secret",
  });
  expect(stdout).toContain("Bearer [hidden] [hidden] [hidden]: hello");
  expect(stdout + stderr).not.toMatch(new RegExp(`-secret|${KEY}`));
  expect(stdout.match(/^WARN .* call slow: progress was buffered/gm)).toHaveLength(2);
  expect(code).toBe(0);
});

test("it fails on a tool that is broken, and on a result that does not fit its schema", async () => {
  const url = await relay((text) =>
    text
      .replace('"Tool echo: hello"}]', '"Database is down"}],"isError":true')
      .replace('"structuredContent":{"args"', '"structuredContent":{"other"'),
  );
  const { code, stdout } = await smoke([url, "--token", KEY]);
  expect(stdout.match(/^FAIL .* call echo: .*Database is down/gm)).toHaveLength(2);
  expect(stdout.match(/^FAIL .* call mirror: .*output schema/gm)).toHaveLength(2);
  expect(code).toBe(1);
});

describe("it explains", () => {
  const html = { "content-type": "text/html" };
  const expectFailure = async (args, explanation) => {
    const { code, stdout } = await smoke([...args, "--json"]);
    const failure = { status: "fail", detail: expect.stringMatching(explanation) };
    expect([code, JSON.parse(stdout)]).toMatchObject([
      1,
      { ok: false, checks: [failure, failure] },
    ]);
  };

  test.each([
    ["a 401 in HTML", 401, html, /Deployment Protection.*production domain.*BYPASS_SECRET/],
    [
      "a redirect to Vercel's login",
      307,
      { location: "https://vercel.com/sso-api?url=x" },
      /Deployment Protection/,
    ],
    ["a firewall's 429", 429, { ...html, "x-vercel-mitigated": "challenge" }, /firewall/],
    ["a firewall's 403", 403, { "x-vercel-mitigated": "challenge" }, /firewall/],
    ["an HTML page", 200, html, /HTML page \(200\)/],
    ["a 404", 404, html, /404.*ends in \/mcp/],
    ["a crash", 500, html, /failed \(500\).*log/],
  ])("%s", async (_name, status, headers, explanation) => {
    await expectFailure(
      [await mockServer((_request, response) => response.writeHead(status, headers).end("<html>"))],
      explanation,
    );
  });

  test("a redirect, and sends nothing there", async () => {
    const reached = [];
    const other = await mockServer((request, response) =>
      response.end(String(reached.push(request.url))),
    );
    const url = await mockServer((_request, response) =>
      response.writeHead(308, { location: `${other}/mcp` }).end(),
    );
    await expectFailure([url, "--token", KEY], `Use ${other}/mcp instead`);
    expect(reached).toEqual([]);
  });

  test("a missing token", () => expectFailure([locked.origin], /token is needed/));
  test("a refused token", () =>
    expectFailure([locked.origin, "--token", "wrong"], /token was refused/));
  test("a refused connection", async () =>
    expectFailure([`127.0.0.1:${await freePort()}`], /was refused.*running/));
  test("silence", async () =>
    expectFailure([await mockServer(() => {}), "--timeout", "0.5"], /No answer within 0.5 s/));
  test("a stream that never ends", async () => {
    const url = await mockServer((_request, response) =>
      response.writeHead(200, { "content-type": "text/event-stream" }).write(":\n\n"),
    );
    await expectFailure([url, "--timeout", "0.5"], /No answer within/);
  });
});

test.each([
  [[]],
  [["ftp://localhost"]],
  [["localhost", "--nope"]],
  [["localhost", "--timeout", "soon"]],
  [["localhost", "--header", "my-secret"]],
])("%j is bad usage", async (args) => {
  const { code, stderr } = await smoke(args);
  expect([code, stderr]).toEqual([2, expect.stringContaining("Usage:")]);
  expect(stderr).not.toContain("my-secret");
});

test.each([
  ["example.com", "https://example.com/mcp"],
  [" HTTPS://Example.com/mcp/ ", "https://example.com/mcp"],
  ["example.com:80", "https://example.com:80/mcp"],
  ["localhost:3030/", "http://localhost:3030/mcp"],
  ["[::1]:3030", "http://[::1]:3030/mcp"],
  ["https://example.com/api/mcp?a=1#b", "https://example.com/api/mcp?a=1"],
])("the address %j means %s", (typed, endpoint) => {
  expect(readEndpoint(typed).href).toBe(endpoint);
});
