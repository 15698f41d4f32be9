import { runCommand } from "../commands/run-command.ts";
import { redact } from "../text.ts";
import { runChecks } from "./checks.ts";
import { readOptions, USAGE } from "./options.ts";
import type { Check } from "./repeat.ts";

/** Runs the smoke test as a command. `getPath` gives the endpoint's path for a bare origin. */
export function runSmokeCommand(getPath: () => Promise<string>): Promise<void> {
  return runCommand(USAGE, (args) => smokeTest(args, getPath));
}

async function smokeTest(args: string[], getPath: () => Promise<string>): Promise<number> {
  const options = await readOptions(args, getPath);
  // A server's words are shown, so drop what could steer the terminal, and anything secret.
  const clean = (text: string): string => redact(text, options.secrets).replace(/\p{Cc}+/gu, " ");
  const url = clean(options.url.href);
  if (!options.json) console.log(`Testing ${url}\n`);

  const checks: Check[] = [];
  // On stderr, so that --json stays JSON. A terminal's line is redrawn, and a log gets one in 5 s.
  let shown = -Infinity;
  function showProgress(line: string): void {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${clean(line)}`);
    else if (line && performance.now() - shown > 5000) {
      console.error(clean(line));
      shown = performance.now();
    }
  }
  function report({ name, status, ms, detail, data, repeat }: Check): void {
    showProgress("");
    const check = {
      name: clean(name),
      status,
      ms,
      repeat,
      detail: detail && clean(detail),
      data: options.verbose && data ? clean(data) : undefined,
    };
    checks.push(check);
    if (options.json) return;
    const line = `${status.toUpperCase()} ${String(ms).padStart(5)} ms  ${check.name}`;
    console.log(check.detail ? `${line}: ${check.detail}` : line);
    if (check.data) console.log(`${" ".repeat(15)}${check.data}`);
  }
  await runChecks(options, report, showProgress);

  const total = (status: Check["status"]): number =>
    checks.filter((check) => check.status === status).length;
  const ok = total("fail") === 0;
  const summary = `\n${total("pass") + total("warn")} passed, ${total("fail")} failed, ${total("skip")} skipped`;
  console.log(options.json ? JSON.stringify({ ok, url, checks }, null, 2) : summary);
  return ok ? 0 : 1;
}
