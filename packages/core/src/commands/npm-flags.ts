import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * With no `--` before them, npm keeps a script's flags for itself, and so it does when PowerShell
 * drops the `--`. Gives those that it took, which it passes on as variables.
 */
export function takenByNpm(flags: string[]): string[] {
  const { npm_lifecycle_event: script, npm_config_scope: scope = "" } = process.env;
  if (!script) return [];
  return flags.filter((flag) => {
    // An .npmrc may set a scope too, but as @name.
    if (flag === "scope") return /^[^@]/.test(scope);
    if (flag === "auth" && typedCommand(script).includes('"--auth')) return true;
    const names = [flag.replace("-", "_"), flag.replace("-", ""), `${flag}_description`];
    return names.some((name) => process.env[`npm_config_${name}`]);
  });
}

/** npm reads `--auth key` as a bad `--auth-type`, and leaves no trace of it but in its log. */
function typedCommand(script: string): string {
  const { npm_config_logs_dir: named, npm_config_cache: cache = "" } = process.env;
  const folder = named || join(cache, "_logs");
  if (!existsSync(folder)) return "";
  for (const name of readdirSync(folder).sort().reverse().slice(0, 5)) {
    const log = readFileSync(join(folder, name), "utf8");
    const command = / verbose argv (.*)/.exec(log)?.[1];
    const isThisRun = command?.includes(`"${script}"`) && !log.includes(" verbose exit ");
    if (isThisRun) return command?.split('"--"')[0] ?? "";
  }
  return "";
}
