import { takenByNpm } from "./npm-flags.ts";

/** The command line was wrong, as opposed to the work failing. */
export class UsageError extends Error {}

/** Runs a script, and exits with its code: 1 if it throws, 2 for bad usage. */
export async function runCommand(
  usage: string,
  main: (args: string[]) => Promise<number> | number,
): Promise<void> {
  let code = 0;
  try {
    if (process.argv.includes("--help") || process.argv.includes("-h")) console.log(usage);
    else code = await main(readArgs(usage));
  } catch (thrown) {
    const error = thrown as NodeJS.ErrnoException;
    const misused = error instanceof UsageError || error.code?.startsWith("ERR_PARSE_ARGS");
    console.error(misused ? `${error.message}\n\n${usage}` : error.message);
    code = misused ? 2 : 1;
  }
  // Exit once the output is written: a stuck connection must not keep the process alive.
  process.stdout.write("", () => process.exit(code));
}

/** The arguments of this process. Throws if npm kept one of the flags in `usage` for itself. */
export function readArgs(usage: string): string[] {
  const flags = [...usage.matchAll(/^ +(?:-\w, )?--([\w-]+)/gm)].map(([, flag = ""]) => flag);
  const taken = takenByNpm(flags).map((flag) => `--${flag}`);
  if (taken.length > 0) {
    throw new UsageError(
      `npm kept ${taken.join(" and ")} for itself, so nothing was done. Put -- before the arguments, or '--' in PowerShell.`,
    );
  }
  // pnpm passes on the `--` that npm needs, and everything after it would be read as a URL.
  return process.argv.slice(2).filter((arg) => arg !== "--");
}
