// biome-ignore-all lint/suspicious/noTemplateCurlyInString: clients expand these, not JavaScript.
import { curlCommand, quoteUrl } from "./shell.ts";
import type { Client, Entry, Os, Target } from "./types.ts";

const MCP_REMOTE = "mcp-remote@0.15.1";
const PLACEHOLDER = "YOUR_KEY";
const XDG = "${XDG_CONFIG_HOME:-~/.config}";

const everywhere = (path: string): Record<Os, string> => ({
  macOS: path,
  Linux: path,
  Windows: path,
});

/**
 * Builds an entry with the URL and, for API key auth, the Authorization header. `token` is the
 * client's syntax for an environment variable, if it has one.
 */
function remote({ url, auth, key = PLACEHOLDER }: Target, token = key): Entry {
  return auth === "key" ? { url, headers: { Authorization: `Bearer ${token}` } } : { url };
}

const cursorEntry = (target: Target): Entry => remote(target, "${env:MCP_TOKEN}");
const httpEntry = (target: Target, token = "${MCP_TOKEN}"): Entry => ({
  type: "http",
  ...remote(target, token),
});

/**
 * Builds Claude Desktop's mcp-remote entry. It has no `url`, because that field has wiped the app's
 * server list. No argument contains a space, because Windows splits arguments on spaces.
 */
function bridgeEntry({ url, auth, key = PLACEHOLDER }: Target): Entry {
  const args = ["-y", MCP_REMOTE, url, "--transport", "http-only"];
  if (/^http:\/\/(?!(localhost|127\.0\.0\.1)[:/])/.test(url)) args.push("--allow-http");
  if (auth !== "key") return { command: "npx", args };
  args.push("--header", "Authorization:${AUTH_HEADER}");
  return { command: "npx", args, env: { AUTH_HEADER: `Bearer ${key}` } };
}

/** The supported clients, for the landing page and for `npm run connect`. */
export const CLIENTS: Client[] = [
  {
    id: "cursor",
    label: "Cursor",
    steps: [
      "Use the install link, or add this entry to Cursor's file.",
      "Check that the server is on in Cursor's MCP settings.",
    ],
    file: {
      section: "mcpServers",
      user: everywhere("~/.cursor/mcp.json"),
      project: ".cursor/mcp.json",
      entry: cursorEntry,
      desktop: true,
    },
    link: (target) =>
      `cursor://anysphere.cursor-deeplink/mcp/install?${new URLSearchParams({ name: target.name, config: btoa(JSON.stringify(cursorEntry(target))) })}`,
  },
  {
    id: "claude-desktop",
    label: "Claude Desktop",
    steps: [
      "Install Node.js 20 or later, which runs the mcp-remote bridge.",
      "Add this entry to the app's file. On Windows, if a copy exists under %LOCALAPPDATA%\\Packages\\Claude_*\\LocalCache\\Roaming\\Claude, edit that one.",
      "Quit the app fully, and open it again.",
    ],
    file: {
      section: "mcpServers",
      user: {
        macOS: "~/Library/Application Support/Claude/claude_desktop_config.json",
        Linux: `${XDG}/Claude/claude_desktop_config.json`,
        Windows: "%APPDATA%/Claude/claude_desktop_config.json",
      },
      entry: bridgeEntry,
      inlinesKey: true,
      desktop: true,
    },
  },
  {
    id: "claude-connector",
    label: "Claude connector",
    steps: [
      "Use the install link, or open Customize > Connectors > Add custom connector.",
      "Enter a name and this URL.",
    ],
    keyStep:
      "On a paid plan, add the request header Authorization, with Bearer and your key as its value. The free plan needs OAuth, or Claude Desktop's entry.",
    hosted: true,
    link: ({ name, url }) =>
      `https://claude.ai/customize/connectors?${new URLSearchParams({ modal: "add-custom-connector", connectorName: name, connectorUrl: url })}`,
  },
  {
    id: "claude-code",
    label: "Claude Code",
    steps: ["Run this command.", "Start Claude Code, and check the connection with /mcp."],
    signIn: "Choose the server in /mcp to sign in.",
    keyNote: "In cmd.exe, put the header in double quotes.",
    file: {
      section: "mcpServers",
      project: ".mcp.json",
      entry: httpEntry,
      stdio: { type: "stdio" },
    },
    command: ({ name, url, auth }) =>
      `claude mcp add --transport http ${name} --scope user ${quoteUrl(url)}` +
      (auth === "key" ? " --header 'Authorization: Bearer ${MCP_TOKEN}'" : ""),
    stdioCommand: (name) => `claude mcp add --transport stdio ${name} --scope user`,
  },
  {
    id: "vscode",
    label: "VS Code",
    steps: [
      "Use the install link, or add this entry to Copilot's file.",
      "Open a new Copilot chat.",
    ],
    file: {
      section: "mcpServers",
      user: everywhere("${COPILOT_HOME:-~/.copilot}/mcp-config.json"),
      project: ".mcp.json",
      entry: (target) => ({ ...httpEntry(target), tools: ["*"] }),
      stdio: { type: "stdio", tools: ["*"] },
    },
    // The link writes to the editor's older config file, which has a different variable syntax.
    link: (target) =>
      `vscode:mcp/install?${encodeURIComponent(JSON.stringify({ name: target.name, ...httpEntry(target, "${env:MCP_TOKEN}") }))}`,
  },
  {
    id: "chatgpt",
    label: "ChatGPT",
    steps: [
      "Open chatgpt.com/plugins, press the plus button and choose Add custom MCP server.",
      "Enter a name and this URL, and choose OAuth if the server has it, or else no authentication.",
      "Accept the warning, and choose Create as a plugin.",
    ],
    noKey:
      "ChatGPT on the web cannot send a key. Turn on OAuth, or use its desktop app, which shares Codex's settings.",
    hosted: true,
  },
  {
    id: "windsurf",
    label: "Windsurf / Devin",
    steps: [
      "Add this entry to the config file of Devin Desktop (formerly Windsurf).",
      "Restart the app.",
    ],
    signIn: "Sign in with devin mcp login, followed by the server's name.",
    file: {
      section: "mcpServers",
      user: {
        ...everywhere("~/.config/devin/mcp_config.json"),
        Windows: "%APPDATA%/devin/mcp_config.json",
      },
      project: ".devin/mcp_config.json",
      entry: (target) => ({ ...remote(target), transport: "http" }),
      inlinesKey: true,
      desktop: true,
    },
  },
  {
    id: "zed",
    label: "Zed",
    steps: [
      "Add this entry to Zed's settings.",
      "Check the connection in the agent panel's settings.",
    ],
    file: {
      section: "context_servers",
      user: {
        macOS: "~/.config/zed/settings.json",
        Linux: `${XDG}/zed/settings.json`,
        Windows: "%APPDATA%/Zed/settings.json",
      },
      project: ".zed/settings.json",
      entry: remote,
      inlinesKey: true,
      desktop: true,
    },
  },
  {
    id: "gemini",
    label: "Gemini CLI",
    steps: [
      "Add this entry to Gemini CLI's settings.",
      "Start gemini, and check the connection with /mcp.",
    ],
    signIn: "Sign in with /mcp auth, followed by the server's name.",
    file: {
      section: "mcpServers",
      user: everywhere("${GEMINI_CLI_HOME:-~}/.gemini/settings.json"),
      project: ".gemini/settings.json",
      entry: httpEntry,
    },
  },
  {
    id: "codex",
    label: "Codex",
    steps: ["Run this command, which writes to ~/.codex/config.toml.", "Start Codex again."],
    signIn: "Sign in with codex mcp login, followed by the server's name.",
    command: ({ name, url, auth }) =>
      `codex mcp add ${name} --url ${quoteUrl(url)}${auth === "key" ? " --bearer-token-env-var MCP_TOKEN" : ""}`,
    stdioCommand: (name) => `codex mcp add ${name}`,
  },
  {
    id: "curl",
    label: "curl",
    steps: ["Run this command to list the tools."],
    signIn: "It needs an access token from the server's issuer in MCP_TOKEN.",
    command: ({ url, auth }) =>
      curlCommand(url, { jsonrpc: "2.0", id: 1, method: "tools/list" }, auth !== "open"),
  },
];
