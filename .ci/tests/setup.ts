// Packs the committed work once, for all of the long tests.
import { execSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "mcp-sources-"));
  const env = Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(NODE_ENV$|npm_(?!config_(registry|userconfig|cache)$))/.test(name),
    ),
  );
  const sh = (command, cwd = folder) =>
    execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
  const [clone, installed] = ["clone", "installed"].map((name) => join(folder, name));
  for (const copy of [clone, installed])
    sh(`git clone -q "${process.cwd()}" ${copy} && git -C ${copy} remote remove origin`);
  sh("npm ci", installed);
  const pack = (flags) =>
    join(
      folder,
      sh(`npm pack --silent --pack-destination .. ${flags}`, installed).split("\n").at(-1),
    );
  provide("sources", {
    /** Nothing is installed in this one. */
    clone,
    installed,
    git: `git+file://${clone}`,
    tarball: pack(""),
    cli: pack("-w packages/cli"),
  });
  return () => rmSync(folder, { recursive: true, force: true });
}
