// Follows docs/getting-started.md as it is written, up to the deployment.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "@/tests/support/production";
import { change, ENV, folderFor, read, SOURCES, sh } from "./support";

const [guide] = read(ROOT, "docs/getting-started.md").split("\n## Deploy");
const BLOCKS = Array.from(guide.matchAll(/^```(\w+)\n(.*?)^```/gms), ([, language, code]) => ({
  language,
  code,
}));
const ORIGIN = "http://localhost:3030";

/** Has git fetch the guide's URL from the committed work. */
const FROM_LOCAL_CLONE = {
  GIT_CONFIG_COUNT: "1",
  GIT_CONFIG_KEY_0: `url.${SOURCES.clone}.insteadOf`,
  GIT_CONFIG_VALUE_0: /git clone (\S+)/.exec(guide)[1],
};

/** Runs a command that keeps running, and returns a function that stops it as Ctrl+C would. */
async function startServer(command, cwd) {
  const child = spawn("bash", ["-c", command], { cwd, env: ENV, detached: true });
  const closed = once(child, "close");
  for (const stream of [child.stdout, child.stderr]) stream.resume();
  let isRunning = true;
  async function stop() {
    if (isRunning) process.kill(-child.pid, "SIGINT");
    isRunning = false;
    await closed;
  }
  onTestFinished(stop);
  await expect.poll(() => fetch(ORIGIN).then(({ status }) => status, String)).toBe(200);
  return stop;
}

test("the getting-started guide works", async () => {
  let cwd = folderFor("getting-started");
  mkdirSync(cwd);
  let [output, stop] = ["", undefined];
  const outputs = [];
  for (const { language, code } of BLOCKS) {
    if (language === "ts") change(cwd, { [/^\/\/ (\S+)/.exec(code)[1]]: code });
    else if (language === "text") expect(output.trim()).toBe(code.trim());
    else if (code.includes("npm run dev")) stop = await startServer(code, cwd);
    else {
      [output, cwd] = (
        await sh(`set -e\n${code}printf '\\0%s' "$PWD"`, cwd, FROM_LOCAL_CLONE)
      ).split("\0");
      outputs.push(output);
    }
  }
  expect(outputs.join()).toMatch(/PASS.*2026 call greet/);

  // The guide's last step is in prose: after a restart, the same request needs the key.
  await stop();
  await startServer("npm run dev", cwd);
  const curl = BLOCKS.find(({ code }) => code.startsWith("curl")).code.trim();
  const MCP_TOKEN = read(cwd, ".env.local").trim().split("=")[1];
  expect(await sh(`${curl} -o /dev/null -w '%{http_code}'`, cwd)).toBe("401");
  expect(await sh(`${curl} -H "Authorization: Bearer $MCP_TOKEN"`, cwd, { MCP_TOKEN })).toContain(
    "Hello, Ada!",
  );
});
