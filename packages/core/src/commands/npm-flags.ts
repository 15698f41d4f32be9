import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * Returns the flags that npm consumed, which it passes on as environment variables. npm consumes a
 * script's flags if no `--` comes before them, which also happens when PowerShell drops the `--`.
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

/** npm reads `--auth key` as an invalid `--auth-type`, and records the flag only in its log. */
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
