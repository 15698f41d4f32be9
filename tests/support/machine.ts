import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tempFolder } from "./processes";

export const DEMO = { name: "demo", path: "/mcp" };

export function put(path, content, mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
  return path;
}

/** A computer in a temporary folder. Under WSL, cmd.exe and wslpath are stand-in scripts. */
export function fakeMachine(platform, variables = {}) {
  const base = tempFolder();
  const at = (path) => join(base, path);
  const windows = {
    USERPROFILE: "Zoë",
    APPDATA: "Zoë/AppData/Roaming",
    LOCALAPPDATA: "Zoë/AppData/Local",
  };
  put(
    at(
      platform === "Windows"
        ? "nvm/bin/node_modules/npm/bin/npx-cli.js"
        : "nvm/lib/node_modules/npm/bin/npx-cli.js",
    ),
    "",
  );
  const program = (name, code) => put(at(`bin/${name}`), `#!${process.execPath}\n${code}`, 0o755);
  if (platform === "WSL") {
    program(
      "cmd.exe",
      `process.stdout.write("C:/" + ${JSON.stringify(windows)}[process.argv.at(-1).slice(1, -1)] + "\\r\\n", "utf16le")`,
    );
    program("wslpath", `console.log(process.argv.at(-1).replace("C:", ${JSON.stringify(base)}))`);
  }
  const own = {
    Windows: Object.fromEntries(Object.entries(windows).map(([name, path]) => [name, at(path)])),
    WSL: { WSL_DISTRO_NAME: "Ubuntu", PATH: at("bin") },
  }[platform];
  return {
    at,
    os: platform === "WSL" ? "Linux" : platform,
    home: at(platform === "Windows" ? "Zoë" : "home"),
    variables: { ...own, ...variables },
    cwd: at("project"),
    root: at("project"),
    node: at("nvm/bin/node"),
  };
}
