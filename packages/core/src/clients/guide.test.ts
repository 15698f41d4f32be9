import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { guideFor } from "./guide.ts";
import { CLIENTS } from "./table.ts";

const guide = (id, auth = "open", url = "https://example.com/mcp") =>
  guideFor(
    CLIENTS.find((client) => client.id === id),
    { name: "demo", url, auth },
  );

/** The words that a real shell hands to the command. */
const wordsOf = (command) =>
  execFileSync("sh", ["-c", `printf '%s\\0' ${command}`], { env: { MCP_TOKEN: "expanded" } })
    .toString()
    .split("\0");

const DECODE = {
  cursor: (link) => JSON.parse(atob(new URL(link).searchParams.get("config"))).url,
  vscode: (link) => JSON.parse(decodeURIComponent(link.replace("vscode:mcp/install?", ""))).url,
  "claude-connector": (link) => new URL(link).searchParams.get("connectorUrl"),
};

describe.each(["open", "key", "oauth"])("with auth %s", (auth) => {
  test.each(CLIENTS.map(({ id }) => id))("%s leads back to the URL", (id) => {
    for (const url of [
      "https://example.com/mcp",
      "http://[::1]:3030/mcp",
      "https://example.com/it's/~mcp?a=$b&c=>>>",
    ]) {
      const { obstacle, steps, snippet, link } = guide(id, auth, url);
      if (auth === "key" && id === "chatgpt") {
        expect([obstacle, snippet, link]).toEqual([
          expect.stringContaining("OAuth"),
          undefined,
          undefined,
        ]);
        continue;
      }
      expect(steps.length).toBeGreaterThan(0);
      const read = {
        URL: (text) => [text],
        Shell: wordsOf,
        JSON: (text) => Object.values(Object.values(JSON.parse(text))[0].demo).flat(),
      }[snippet.kind];
      expect(read(snippet.text)).toContain(url);
      expect(link && DECODE[id](link)).toBe(DECODE[id] && url);
      // A connector has no snippet but its URL, so a step says where the key goes.
      const told = id === "claude-connector" ? steps.join() : snippet.text;
      expect(/MCP_TOKEN|YOUR_KEY|header Authorization/.test(told)).toBe(
        auth === "key" || (auth === "oauth" && id === "curl"),
      );
    }
  });
});

test("install links have the vendors' documented form", () => {
  expect(guide("cursor").link).toBe(
    "cursor://anysphere.cursor-deeplink/mcp/install?name=demo&config=eyJ1cmwiOiJodHRwczovL2V4YW1wbGUuY29tL21jcCJ9",
  );
  expect(guide("vscode").link).toBe(
    "vscode:mcp/install?%7B%22name%22%3A%22demo%22%2C%22type%22%3A%22http%22%2C%22url%22%3A%22https%3A%2F%2Fexample.com%2Fmcp%22%7D",
  );
  expect(guide("claude-connector").link).toBe(
    "https://claude.ai/customize/connectors?modal=add-custom-connector&connectorName=demo&connectorUrl=https%3A%2F%2Fexample.com%2Fmcp",
  );
});

test("Claude Code's command stores the variable's name, not the key", () => {
  expect(wordsOf(guide("claude-code", "key").snippet.text)).toContain(
    `Authorization: Bearer \${MCP_TOKEN}`,
  );
});

test("Claude Desktop's entry has no url and no spaces, and allows http only where it must", () => {
  const entry = (url) =>
    JSON.parse(guide("claude-desktop", "key", url).snippet.text).mcpServers.demo;
  expect(Object.keys(entry())).toEqual(["command", "args", "env"]);
  expect(entry().args.join("")).not.toContain(" ");
  expect(entry("http://localhost:3030/mcp").args).not.toContain("--allow-http");
  expect(entry("http://box.example/mcp").args).toContain("--allow-http");
});

test.each(["codex", "claude-code"])(
  "%s gets a URL with a query in quotes that cmd.exe removes",
  (id) => {
    const url = "https://example.com/mcp?readonly=true&toolsets=a,b";
    expect(guide(id, "open", url).snippet.text).toContain(` "${url}"`);
  },
);
