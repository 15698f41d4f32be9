import { existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { KEY } from "@/tests/support/app";
import { DEMO, fakeMachine, put } from "@/tests/support/machine";
import { UsageError } from "../commands/run-command.ts";
import { connect } from "./connect.ts";

const url = "https://example.com/mcp";
const read = (path) => JSON.parse(readFileSync(path, "utf8"));
const entryIn = (path) => Object.values(read(path))[0].demo;
const CLAUDE = "Claude/claude_desktop_config.json";
const ROAMING = "Zoë/AppData/Roaming";

// From each vendor's documentation: macOS, Linux, Windows, and Windows seen from WSL.
const FILES = {
  cursor: [
    "home/.cursor/mcp.json",
    "home/.cursor/mcp.json",
    "Zoë/.cursor/mcp.json",
    "Zoë/.cursor/mcp.json",
  ],
  "claude-desktop": [
    `home/Library/Application Support/${CLAUDE}`,
    `home/.config/${CLAUDE}`,
    `${ROAMING}/${CLAUDE}`,
    `${ROAMING}/${CLAUDE}`,
  ],
  vscode: ["home", "home", "Zoë", "home"].map((home) => `${home}/.copilot/mcp-config.json`),
  windsurf: ["home/.config", "home/.config", ROAMING, ROAMING].map(
    (folder) => `${folder}/devin/mcp_config.json`,
  ),
  zed: ["home/.config/zed", "home/.config/zed", `${ROAMING}/Zed`, `${ROAMING}/Zed`].map(
    (folder) => `${folder}/settings.json`,
  ),
  gemini: ["home", "home", "Zoë", "home"].map((home) => `${home}/.gemini/settings.json`),
};
const CONTENT = {
  cursor: { mcpServers: { demo: { url } } },
  "claude-desktop": {
    mcpServers: { demo: { command: expect.any(String), args: expect.arrayContaining([url]) } },
  },
  vscode: { mcpServers: { demo: { type: "http", url, tools: ["*"] } } },
  windsurf: { mcpServers: { demo: { url, transport: "http" } } },
  zed: { context_servers: { demo: { url } } },
  gemini: { mcpServers: { demo: { type: "http", url } } },
};

describe.each(["macOS", "Linux", "Windows", "WSL"].map((platform, column) => [platform, column]))(
  "on %s",
  (platform, column) => {
    test.each(Object.keys(FILES))("%s is written, listed, switched to stdio and removed", (id) => {
      const machine = fakeMachine(platform);
      const path = machine.at(FILES[id][column]);
      const run = (...args) => connect(args, DEMO, machine);
      expect(run(id, "example.com")).toMatch(/Wrote "demo" to .*\nRestart /s);
      expect(read(path)).toMatchObject(CONTENT[id]);
      expect(run(id, "example.com")).toContain("Nothing to change");
      expect(run()).toContain(`${id.padEnd(16)}connected      ${path}`);

      run(id, "--stdio");
      expect(entryIn(path).url).toBeUndefined();
      expect([entryIn(path).command, ...entryIn(path).args].slice(-2)).toEqual([
        machine.node,
        machine.at("project/scripts/stdio.mjs"),
      ]);
      run(id, "--remove");
      expect(Object.values(read(path))).toEqual([{}]);
    });

    test.each([
      [["claude-code", url], `claude mcp add --transport http demo --scope user ${url}`],
      [
        ["codex", url, "--auth", "key"],
        `codex mcp add demo --url ${url} --bearer-token-env-var MCP_TOKEN`,
      ],
      [["codex", "--remove"], "codex mcp remove demo"],
      [["codex", "--stdio"], /codex mcp add demo -- \S+node"? \S+stdio\.mjs/],
    ])("%j prints the client's own command", (args, command) => {
      const machine = fakeMachine(platform);
      expect(connect(args, DEMO, machine)).toMatch(command);
      expect(existsSync(machine.home)).toBe(false);
    });
  },
);

test.each(["Windows", "WSL"])(
  "on %s the packaged Claude Desktop's copy is preferred",
  (platform) => {
    const machine = fakeMachine(platform);
    const app = "Zoë/AppData/Local/Packages/Claude_pzs8sxrjxfjjc";
    mkdirSync(machine.at(app), { recursive: true });
    const ignored = put(machine.at(`${ROAMING}/${CLAUDE}`), "{}");
    connect(["claude-desktop"], DEMO, machine);
    expect(entryIn(machine.at(`${app}/LocalCache/Roaming/${CLAUDE}`)).args).toContain(
      "http://localhost:3030/mcp",
    );
    expect(read(ignored)).toEqual({});
  },
);

test("from WSL, a Windows app starts Node through wsl.exe, with the key off the command line", () => {
  const machine = fakeMachine("WSL", { MCP_TOKEN: KEY });
  connect(["claude-desktop", url, "--auth", "key"], DEMO, machine);
  const { command, args, env } = entryIn(machine.at(`${ROAMING}/${CLAUDE}`));
  expect([command, ...args.slice(0, 6)]).toEqual([
    "wsl.exe",
    "-d",
    "Ubuntu",
    "-e",
    "env",
    `PATH=${machine.at("nvm/bin")}:/usr/local/bin:/usr/bin:/bin`,
    machine.node,
  ]);
  expect(env).toEqual({ AUTH_HEADER: `Bearer ${KEY}`, WSLENV: "AUTH_HEADER" });
  expect(args.join("")).not.toMatch(new RegExp(` |${KEY}`));
});

test("from WSL with no way to Windows, it asks for the file", () => {
  const machine = fakeMachine("Linux", { WSL_DISTRO_NAME: "Ubuntu", PATH: "/nowhere" });
  expect(() => connect(["cursor"], DEMO, machine)).toThrow("--config");
});

test.each([
  ["zed", "XDG_CONFIG_HOME", "zed/settings.json"],
  ["vscode", "COPILOT_HOME", "mcp-config.json"],
  ["gemini", "GEMINI_CLI_HOME", ".gemini/settings.json"],
])("%s follows %s", (id, variable, file) => {
  const machine = fakeMachine("Linux");
  machine.variables[variable] = machine.at("moved");
  connect([id, url], DEMO, machine);
  expect(entryIn(machine.at(`moved/${file}`)).url).toBe(url);
});

describe("a key", () => {
  test.each([
    ["cursor", ".cursor/mcp.json", "env:"],
    ["claude-code", ".mcp.json", ""],
    ["vscode", ".mcp.json", ""],
    ["gemini", ".gemini/settings.json", ""],
  ])("is only referred to in %s's project file", (id, file, prefix) => {
    const machine = fakeMachine("Linux", { MCP_TOKEN: KEY });
    connect([id, url, "--auth", "key", "--scope", "project"], DEMO, machine);
    expect(entryIn(machine.at(`project/${file}`)).headers).toEqual({
      Authorization: `Bearer \${${prefix}MCP_TOKEN}`,
    });
  });

  test.each(["zed", "windsurf", "claude-desktop"])(
    "goes only into %s's private user file, and is never printed",
    (id) => {
      const machine = fakeMachine("Linux", { MCP_TOKEN: KEY });
      const run = (...flags) => connect([id, url, "--auth", "key", ...flags], DEMO, machine);
      expect(() => run("--scope", "project")).toThrow(UsageError);
      expect(() => run("--config", "mine.json")).toThrow("are often shared");
      const printed = run("--dry-run") + run();
      const path = machine.at(FILES[id][1]);
      expect(readFileSync(path, "utf8")).toContain(`Bearer ${KEY}`);
      expect(statSync(path).mode & 0o777).toBe(0o600);
      expect(printed + run("--remove")).not.toContain(KEY);
      expect(existsSync(machine.root)).toBe(false);
    },
  );
});

test("what the user added to our entry stays, but their headers do not follow it elsewhere", () => {
  const machine = fakeMachine("Linux");
  const old = { url, timeout: 5, headers: { "X-Team": "a" } };
  const path = put(machine.at(FILES.gemini[1]), JSON.stringify({ mcpServers: { demo: old } }));
  connect(["gemini", url], DEMO, machine);
  expect(entryIn(path)).toEqual({ type: "http", ...old });
  connect(["gemini", `${url}?readonly=true`], DEMO, machine);
  expect(entryIn(path).headers).toEqual(old.headers);
  connect(["gemini", "other.example"], DEMO, machine);
  expect(entryIn(path)).toEqual({ type: "http", url: "https://other.example/mcp", timeout: 5 });
});

test.each([
  [["emacs"], /not a client/],
  [["cursor", "not a url"], /http\(s\) URL/],
  [["cursor", "--name", "a b"], /--name/],
  [["cursor", url, "--stdio"], /no URL/],
  [["codex", "--scope", "project"], /no project file/],
  [["zed", "--auth", "key"], /Set MCP_TOKEN/],
  [["vscode", "--config", ".vscode/mcp.json"], /older format/],
])("%j is bad usage", (args, cause) => {
  const run = () => connect(args, DEMO, fakeMachine("Linux"));
  expect(run).toThrow(UsageError);
  expect(run).toThrow(cause);
});

test("of two packaged Claude Desktops, the one in use is chosen, or else --config is asked for", () => {
  const machine = fakeMachine("Windows");
  const [old, used] = ["a", "b"].map((id) => machine.at(`Zoë/AppData/Local/Packages/Claude_${id}`));
  for (const folder of [old, used]) mkdirSync(folder, { recursive: true });
  expect(() => connect(["claude-desktop"], DEMO, machine)).toThrow("--config");
  const file = put(`${used}/LocalCache/Roaming/${CLAUDE}`, "{}");
  connect(["claude-desktop"], DEMO, machine);
  expect(entryIn(file)).toBeDefined();
});
