import type { Client, ConfigFile, Os, Target } from "./types.ts";

interface Guide {
  /** Why this client cannot connect to the server as it is configured. If set, `steps` is empty. */
  obstacle?: string;
  steps: string[];
  snippet?: { kind: "JSON" | "Shell" | "URL"; text: string };
  places: [where: string, path: string][];
  link?: string;
}

/** Returns the instructions for connecting one client. */
export function guideFor(client: Client, target: Target): Guide {
  const { file, command, noKey } = client;
  if (target.auth === "key" && noKey) return { obstacle: noKey, steps: [], places: [] };

  const steps = [...client.steps];
  if (target.auth === "key" && client.keyStep) {
    steps.push(client.keyStep);
  } else if (target.auth === "key" && file?.inlinesKey) {
    steps.splice(-1, 0, "Put your key in place of YOUR_KEY, and keep that file private.");
  } else if (target.auth === "key") {
    steps.unshift(`Set MCP_TOKEN to your key in the environment that ${client.label} starts from.`);
  } else if (target.auth === "oauth") {
    steps.push(client.signIn ?? "Sign in when you are asked to.");
  }

  if (target.auth === "key" && client.keyNote) steps[1] += ` ${client.keyNote}`;

  const guide = { steps, places: [], link: client.link?.(target) };
  if (command) return { ...guide, snippet: { kind: "Shell", text: command(target) } };
  if (!file) return { ...guide, snippet: { kind: "URL", text: target.url } };
  const text = JSON.stringify({ [file.section]: { [target.name]: file.entry(target) } }, null, 2);
  return { ...guide, snippet: { kind: "JSON", text }, places: configLocations(file, target) };
}

function configLocations(
  { user, project, inlinesKey }: ConfigFile,
  { auth }: Target,
): Guide["places"] {
  const locations = Object.entries(user ?? {}).map(([os, path]): [string, string] => [
    os,
    defaultPath(path, os as Os),
  ]);
  if (project && !(auth === "key" && inlinesKey)) locations.push(["One project", project]);
  return locations;
}

function defaultPath(template: string, os: Os): string {
  const path = template.replace(/\$\{\w+:-(.*?)\}/, "$1");
  return os === "Windows" ? path.replace("~", "%USERPROFILE%").replaceAll("/", "\\") : path;
}
