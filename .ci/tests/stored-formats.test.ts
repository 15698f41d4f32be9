// What earlier releases stored must still open. Their source comes from git history.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { KEY, loadApp } from "@/tests/support/app";
import { mockServer, tempFolder } from "@/tests/support/processes";
import { folderOf, freePort, node, ROOT, smoke } from "@/tests/support/production";
import { PASSWORD, startRedis } from "@/tests/support/redis";
import { sh } from "./support";

const COMMITS = { "1.0.0": "288a806", "1.1.0": "e014795", "1.2.0": "8440d88" };
const caller = { id: "user:a", kind: "oauth", scopes: [] };

afterEach(() => vi.unstubAllEnvs());

/** Unpacks a release. Its `@/` imports are made relative, so that it runs on its own runtime. */
async function unpack(release) {
  const folder = folderOf(`stored-formats/${release}`);
  await sh(
    `rm -rf "${folder}" && mkdir -p "${folder}" && git archive ${COMMITS[release]} | tar -x -C "${folder}"`,
    ROOT,
  );
  for (const path of readdirSync(folder, { recursive: true })) {
    if (!/^(lib|recipes)\/.*\.ts$/.test(path)) continue;
    const file = join(folder, path);
    const toRoot = relative(join(file, ".."), folder);
    writeFileSync(file, readFileSync(file, "utf8").replaceAll('"@/', `"${toRoot}/`));
  }
  return folder;
}

const folders = {};
for (const release of Object.keys(COMMITS)) folders[release] = await unpack(release);

async function prepareStore(kind) {
  if (kind === "files") {
    for (const name of ["NOTES_FOLDER", "JOBS_FOLDER"]) vi.stubEnv(name, tempFolder());
  } else {
    const port = await freePort();
    await startRedis(port);
    vi.stubEnv("REDIS_URL", `redis://:${PASSWORD}@127.0.0.1:${port}`);
  }
  vi.resetModules();
}

/** A job can be read only on a server that still has the job's tool. */
async function optionsFor(runtime) {
  const { defineServer, defineTool } = await runtime;
  const tools = [defineTool({ name: "export", description: "Export.", handler: () => "" })];
  return { caller, server: defineServer({ name: "test", version: "1", description: "", tools }) };
}

/** Loads a recipe of a release, with a function that calls a tool as that release did. */
async function loadReleased(release, recipe) {
  const folder = folders[release];
  const helper = join(folder, "tests/support/call.ts");
  writeFileSync(helper, readFileSync(helper, "utf8").replaceAll('"@/', '"../../'));
  const { call } = await import(helper);
  return {
    ...(await import(`${folder}/recipes/${recipe}/index.ts`)),
    call: async (tool, args) => call(tool, args, await optionsFor(import(`${folder}/lib/mcp`))),
  };
}

async function callCurrent(tool, args) {
  const runtime = await import("@next-mcp-starter/core");
  return runtime.callTool(tool, args, await optionsFor(runtime));
}

describe.each(["files", "Redis"])("in %s", (kind) => {
  test.each(["1.0.0", "1.2.0"])("notes that release %s stored open whole", async (release) => {
    await prepareStore(kind);
    const old = await loadReleased(release, "notes");
    const saved = [
      await old.call(old.saveNote, { text: ' Café "😀"\r\n' }),
      await old.call(old.saveNote, { text: "é".repeat(4000) }),
    ];
    const { findNotes } = await import("@/recipes/notes");
    expect(await callCurrent(findNotes, {})).toEqual({
      notes: expect.arrayContaining(saved),
      total: 2,
    });
  });

  describe.each([
    [1, "1.1.0"],
    [2, "1.2.0"],
  ])("a job of version %i, which release %s started,", (_version, release) => {
    /** Starts a job that runs until the test calls `finish`. */
    async function startJob() {
      await prepareStore(kind);
      const old = await loadReleased(release, "jobs");
      const job = { ...(await import("@next-mcp-starter/core/jobs")) };
      const handler = (_args, { signal }) =>
        new Promise((finish) => Object.assign(job, { signal, finish }));
      const tool = old.defineJob({ name: "export", handler });
      // The test helper would wait for the job to end, whereas a client is given the job's id.
      const call = (args, request) => tool.call(args, { ...request, runsToEnd: false });
      const { jobId } = await old.call({ call }, {});
      onTestFinished(() => job.finish(""));
      return { ...job, jobId, old };
    }

    test("is seen working, and then gives its result", async () => {
      const { getJob, jobId, finish } = await startJob();
      expect(await callCurrent(getJob, { jobId, waitSeconds: 0 })).toMatchObject({
        status: "working",
      });
      finish({ text: "Café 😀" });
      expect(await callCurrent(getJob, { jobId })).toMatchObject({
        status: "completed",
        result: { text: "Café 😀" },
      });
    });

    test("is seen cancelled after that release cancelled it", async () => {
      const { getJob, jobId, old } = await startJob();
      await old.call(old.cancelJob, { jobId });
      expect(await callCurrent(getJob, { jobId })).toMatchObject({ status: "cancelled" });
    });

    test("stops when it is cancelled", async () => {
      const { cancelJob, jobId, signal } = await startJob();
      expect(await callCurrent(cancelJob, { jobId })).toMatchObject({ status: "cancelled" });
      await expect.poll(() => signal.aborted).toBe(true);
    });
  });
});

test("--against reads the lists that the smoke test of release 1.2.0 saved", async () => {
  const { send } = await loadApp({ MCP_API_KEY: KEY });
  const origin = await mockServer(async (request, response) => {
    const { method, headers } = request;
    const body = method === "POST" ? Buffer.concat(await request.toArray()) : undefined;
    const answer = await send({ method, headers, body });
    response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(await answer.text());
  });
  const file = join(tempFolder(), "lists.json");
  const args = [`${origin}/mcp`, "--token", KEY];
  const script = ["--import=tsx", "scripts/test-streamable-http-client.ts"];
  const saving = await node([...script, ...args, "--save", file], { cwd: folders["1.2.0"] });
  expect(saving.stdout).toMatch(/PASS.*save the lists/);
  const compare = async () => (await smoke([...args, "--against", file])).stdout;
  expect(await compare()).toMatch(/PASS.*against the saved lists/);
  writeFileSync(file, readFileSync(file, "utf8").replace('"name": "echo"', '"name": "lost"'));
  expect(await compare()).toMatch(/FAIL.*Tool lost: it is gone/);
});
