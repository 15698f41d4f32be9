import { readFileSync } from "node:fs";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { summarize } from "@/packages/core/src/smoke/repeat";
import { readEndpoint } from "@/packages/core/src/url";
import { server as product } from "@/server";
import { KEY } from "./support/app";
import { mockIssuer } from "./support/issuer";
import { mockServer } from "./support/processes";
import { freePort, script, smoke, start } from "./support/production";

const locked = await start("fixture", { MCP_API_KEY: KEY });
afterAll(locked.stop);

/** Passes requests on to the fixture server, whole, and lets a test change the answers. */
const relay = (change, dropped = []) =>
  mockServer(async (request, response) => {
    const { host, connection, ...headers } = request.headers;
    for (const name of dropped) delete headers[name];
    const body = request.method === "POST" ? Buffer.concat(await request.toArray()) : undefined;
    const answer = await fetch(locked.url, { method: request.method, headers, body });
    const text = change(await answer.text(), request);
    response
      .writeHead(answer.status, {
        "content-type": answer.headers.get("content-type") ?? "text/plain",
      })
      .end(text);
  });

// The smoke test calls every read-only tool, and `npm test` must not reach outside.
const reachesOut = [...product.tools.values()].some(
  ({ listing: { annotations } }) => annotations.readOnlyHint && annotations.openWorldHint,
);

test.skipIf(reachesOut || product.verifyToken)(
  "it passes on your server, with one timed line a check",
  async () => {
    const { origin, stop } = await start("product");
    onTestFinished(stop);
    const { code, stdout } = await script("test-streamable-http-client.ts", [
      `${origin.replace("http://", "")}/`,
    ]);
    expect(stdout).toMatch(
      /^PASS +\d+ ms {2}2025 connect.*^PASS +\d+ ms {2}2026 list tools.* 0 failed/ms,
    );
    expect(code).toBe(0);
  },
);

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

test("it passes on a server of one era, with an empty cursor, no template list and a risky name", async () => {
  const tool = (name) => ({ name, description: "d", inputSchema: { type: "object" } });
  const url = await mockServer(async (request, response) => {
    const { id, method, params } = JSON.parse(
      String(Buffer.concat(await request.toArray())) || "{}",
    );
    if (id === undefined) return response.writeHead(request.method === "POST" ? 202 : 405).end();
    const result = {
      initialize: {
        protocolVersion: "2025-06-18",
        capabilities: { tools: {}, resources: {} },
        serverInfo: { name: "old", version: "1" },
      },
      "tools/list":
        params?.cursor === "" ? { tools: [tool("a.b")] } : { tools: [tool("a")], nextCursor: "" },
      "resources/list": { resources: [{ name: "r", uri: "a://b" }], nextCursor: "" },
    }[method];
    const answer = result ? { result } : { error: { code: -32601, message: "Method not found" } };
    response
      .writeHead(200, { "content-type": "application/json" })
      .end(JSON.stringify({ jsonrpc: "2.0", id, ...answer }));
  });
  const { code, stdout } = await smoke(["--", url, "--era", "2025"]);
  expect(stdout).toMatch(
    /list tools: 2 found.*list resources: 1 found.*^SKIP.*Templates.*^WARN.*Tool "a.b"/ms,
  );
  expect(code).toBe(0);
});

test("--repeat counts the failures and gives percentiles, with progress on stderr", async () => {
  let echoes = 0;
  const url = await relay((text) =>
    text.includes("Tool echo") && ++echoes === 2
      ? text.replace('hello"}]', 'down"}],"isError":true')
      : text,
  );
  const { code, stdout, stderr } = await smoke([
    url,
    "--token",
    KEY,
    "--era",
    "2026",
    "--repeat",
    "4",
    "--json",
  ]);
  const find = (name) =>
    JSON.parse(stdout).checks.find((check) => check.name === `2026 call ${name}`);
  expect(find("echo")).toMatchObject({ status: "fail", repeat: { calls: 4, failures: 1 } });
  expect(find("mirror").detail).toMatch(/^0 of 4 failed; p50 \d+ ms, p95 \d+ ms, p99 \d+ ms$/);
  expect([code, echoes, stderr]).toEqual([1, 4, expect.stringContaining("call echo: 1 of 4")]);
  const runs = Array.from({ length: 200 }, (_, i) => ({ status: "pass", ms: 200 - i }));
  expect(summarize(runs).repeat).toMatchObject({ p50: 100, p95: 190, p99: 198 });
});

test("the workflow runs from the default branch, and gives production's token to production only", () => {
  const workflow = readFileSync(".github/workflows/smoke.yml", "utf8");
  expect(workflow).toMatch(/^on:\n {2}repository_dispatch:\n {4}types: .*\n\n/m);
  expect(workflow.split(/^ {6}- /m).filter((step) => step.includes("secrets.MCP_TOKEN"))).toEqual([
    expect.stringMatching(/^if: github.event.client_payload.environment == 'production'\n/),
  ]);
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
    [
      "a redirect to another site's login",
      302,
      { location: "https://id.example/login?next=x" },
      /redirects to a sign-in page/,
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

  test("Deployment Protection's 401 in JSON", async () => {
    const body = JSON.stringify({ protection: { vercel_auth_callback: "https://vercel.com/x" } });
    const url = await mockServer((_request, response) =>
      response.writeHead(401, { "content-type": "application/json" }).end(body),
    );
    await expectFailure([url, "--token", KEY], /Deployment Protection/);
  });

  test("an issuer that is advertised under another name than its own", async () => {
    const issuer = await mockIssuer();
    issuer.metadata.issuer = `${issuer.url}/`;
    const url = await mockServer((request, response) => {
      response.writeHead(request.url === "/about" ? 200 : 401, {
        "www-authenticate": `Bearer resource_metadata="${url}/about"`,
      });
      response.end(JSON.stringify({ resource: `${url}/mcp`, authorization_servers: [issuer.url] }));
    });
    await expectFailure([url], /could not sign in.*names itself/);
  });

  test("a gateway that renames the challenge", async () => {
    const url = await mockServer((_request, response) =>
      response.writeHead(401, { "x-amzn-remapped-www-authenticate": "Bearer" }).end("{}"),
    );
    await expectFailure([url], /renames it to x-amzn-remapped-www-authenticate/);
  });

  test("a gateway that drops the token", async () => {
    const url = await relay((text) => text, ["authorization"]);
    await expectFailure([url, "--token", KEY], /drops the Authorization header/);
  });

  test("a login before the metadata alone", async () => {
    const url = await mockServer((request, response) => {
      const challenge = { "www-authenticate": `Bearer resource_metadata="${url}/.well-known/a"` };
      if (request.url === "/login") response.end("<html>");
      else if (request.url === "/.well-known/a")
        response.writeHead(307, { location: "/login" }).end();
      else response.writeHead(401, challenge).end();
    });
    await expectFailure([url], /login or a redirect blocks \S+\.well-known\/a/);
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
  [["--", "--nope"]],
  [["localhost", "--era", "2024"]],
  [["localhost", "--repeat", "0"]],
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
  expect(readEndpoint(typed, "/mcp").href).toBe(endpoint);
});
