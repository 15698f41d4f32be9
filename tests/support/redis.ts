import { spawn } from "node:child_process";
import { onTestFinished } from "vitest";
import { findProgram } from "./programs";

export const REDIS = findProgram(
  ["redis-server"],
  "They need Redis: apt-get install redis-server, or brew install redis.",
);
export const PASSWORD = "redis-password";

export async function startRedis(port, ...more) {
  const child = spawn(REDIS, [
    "--port",
    String(port),
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--requirepass",
    PASSWORD,
    ...more,
  ]);
  onTestFinished(() => void child.kill("SIGKILL"));
  await new Promise((resolve, reject) => {
    child.stdout.on("data", (line) => line.includes("Ready to accept") && resolve());
    child.on("exit", reject);
  });
  return child;
}
