import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Client, Os } from "../clients/types.ts";

type Variables = Record<string, string | undefined>;

/** Everything that `connect` knows about the computer. Tests use it to simulate another one. */
export interface Machine {
  os: Os;
  home: string;
  variables: Variables;
  /** The folder in which the user ran the command. */
  cwd: string;
  /** This project's folder. */
  root: string;
  node: string;
}

export function thisMachine(root: string): Machine {
  return {
    os:
      process.platform === "darwin" ? "macOS" : process.platform === "win32" ? "Windows" : "Linux",
    home: homedir(),
    variables: process.env,
    cwd: process.env.INIT_CWD ?? process.cwd(),
    root,
    node: process.execPath,
  };
}

/** Whether the client is a Windows app, and this command is running inside WSL. */
export function crossesWsl({ file }: Client, { os, variables }: Machine): boolean {
  return Boolean(file?.desktop && os === "Linux" && variables.WSL_DISTRO_NAME);
}

/** Returns the path of the client's user-level config file, if it has one that may be edited. */
export function userFile(client: Client, machine: Machine): string | undefined {
  if (!client.file?.user) return undefined;
  const wsl = crossesWsl(client, machine);
  const os = wsl ? "Windows" : machine.os;
  const folder = (name: string): string => {
    const value = wsl ? windowsFolder(name, machine.variables) : machine.variables[name];
    if (value) return value;
    throw new Error(`Windows' %${name}% folder could not be found. Name the file with --config.`);
  };

  if (os === "Windows" && client.id === "claude-desktop") {
    // The packaged app reads its own copy of the file, and ignores the one in %APPDATA%.
    const packages = join(folder("LOCALAPPDATA"), "Packages");
    const homes = (existsSync(packages) ? readdirSync(packages) : [])
      .filter((name) => name.startsWith("Claude_"))
      .map((name) => join(packages, name, "LocalCache/Roaming/Claude"));
    const used = homes.filter((home) => existsSync(home));
    const files = (used.length > 0 ? used : homes).map((home) =>
      join(home, "claude_desktop_config.json"),
    );
    if (files.length > 1) {
      throw new Error(
        `Claude is installed more than once. Name the file in use with --config: ${files.join(" or ")}`,
      );
    }
    if (files[0]) return files[0];
  }
  const path = client.file.user[os]
    .replace(/^\$\{(\w+):-(.*?)\}/, (_, name, fallback) => machine.variables[name] || fallback)
    .replace(/^~/, () => (wsl ? folder("USERPROFILE") : machine.home))
    .replace(/^%(\w+)%/, (_, name) => folder(name));
  return join(path);
}

/**
 * Asks Windows for a folder, because its drives are not always under /mnt. `/u` selects Unicode
 * output, which preserves accented names.
 */
function windowsFolder(name: string, variables: Variables): string | undefined {
  const run = (command: string, args: string[], encoding: BufferEncoding): string =>
    execFileSync(command, args, {
      env: variables as NodeJS.ProcessEnv,
      encoding,
      stdio: "pipe",
      timeout: 10_000,
    }).trim();
  try {
    const path = run("cmd.exe", ["/d", "/u", "/c", "echo", `%${name}%`], "utf16le");
    return path.startsWith("%") ? undefined : run("wslpath", ["-u", path], "utf8");
  } catch {
    return undefined;
  }
}
