// Publishes both packages to a registry on loopback, and uses them as a user would.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { KEY } from "@/tests/support/app";
import { freePort } from "@/tests/support/production";
import { change, commit, folderFor, read, SOURCES, serve, sh } from "./support";

const CORE = "@next-mcp-starter/core";

/** Starts Verdaccio, which serves our two names itself and proxies every other package. */
async function startRegistry() {
  const folder = folderFor("verdaccio");
  const url = `http://127.0.0.1:${await freePort()}/`;
  const ours = { access: "$all", publish: "$all" };
  change(folder, {
    "config.json": JSON.stringify({
      storage: "storage",
      uplinks: {
        upstream: {
          url: (await sh("npm config get registry")).trim(),
          timeout: "120s",
          max_fails: 100,
        },
      },
      packages: {
        [CORE]: ours,
        "create-next-mcp-starter": ours,
        "**": { access: "$all", proxy: "upstream" },
      },
      log: { type: "stdout", level: "error" },
    }),
    npmrc: `${url.slice(5)}:_authToken=anything\n`,
  });
  // Verdaccio needs Node 22.
  const npx = ["-y", "-p", "node@24", "-p", "verdaccio@6", "verdaccio"];
  await sh(`npx ${npx.join(" ")} --version`);
  const child = spawn("npx", [...npx, "--config", "config.json", "--listen", url], {
    cwd: folder,
    detached: true,
    stdio: "ignore",
  });
  onTestFinished(() => void process.kill(-child.pid));
  await expect.poll(() => fetch(`${url}-/ping`).then(({ status }) => status, String)).toBe(200);
  return {
    CI: "",
    npm_config_registry: url,
    npm_config_userconfig: join(folder, "npmrc"),
    npm_config_cache: join(folder, "cache"),
    npm_config_audit: "false",
  };
}

test("npm create makes a project with a version range, and npm update takes a patch", async () => {
  const env = await startRegistry();
  const repository = folderFor("to-publish");
  await sh(`cp -a ${SOURCES.installed} ${repository}`);
  const publish = (name) =>
    sh(`npm publish -w packages/${name} --registry ${env.npm_config_registry}`, repository, env);
  await publish("core");
  await publish("cli");

  const project = folderFor("from-registry");
  await sh(`npm create -y next-mcp-starter@latest ${project} -- --blank`, undefined, env);
  const { version } = JSON.parse(read(repository, "packages/core/package.json"));
  expect(JSON.parse(read(project, "package.json")).dependencies[CORE]).toBe(`^${version}`);
  await sh("test ! -e vendor && npm ci", project, env);
  await commit(project);
  expect(await sh(/npx .* --update/.exec(read(project, "README.md"))[0], project, env)).toContain(
    "up to date",
  );

  change(repository, {
    "packages/core/package.json": (text) =>
      text.replace(
        version,
        version.replace(/\d+$/, (patch) => Number(patch) + 1),
      ),
    "packages/core/src/http/health.ts": (code) =>
      code.replace('status: "ok",', "$& patched: true,"),
  });
  await sh("npm run build -w packages/core", repository);
  await publish("core");
  await sh(`npm update ${CORE} --prefer-online && npm run build`, project, env);
  const { origin } = await serve(project, { MCP_API_KEY: KEY });
  expect(await (await fetch(`${origin}/health`)).json()).toMatchObject({ patched: true });
  expect(await sh(`npm run smoke -- ${origin}`, project, { MCP_TOKEN: KEY })).toMatch(
    /PASS.*2026 call echo/,
  );
});
