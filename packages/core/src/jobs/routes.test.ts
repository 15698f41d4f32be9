// A job behaves as the same tool would, only later.
import { setTimeout as sleep } from "node:timers/promises";
import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { TasksClientExtension } from "@modelcontextprotocol/client/ext/tasks";
import { expect, test } from "vitest";
import { loadApp, ORIGIN, postInit } from "@/tests/support/app";
import { bearer } from "@/tests/support/issuer";
import { tempFolder } from "@/tests/support/processes";
import { followJob } from "./follow.ts";

const IMAGE = {
  type: "image",
  mimeType: "image/png",
  data: Buffer.alloc(1_200_000, 7).toString("base64"),
};

/** A token is `user scope scope…`. */
async function open(define) {
  let lib: unknown;
  const app = await loadApp({ JOBS_FOLDER: tempFolder() }, async () => {
    lib = { ...(await import("../index.ts")), ...(await import("./index.ts")) };
    const server = lib.defineServer({
      ...{ name: "test", version: "1", description: "", extensions: [lib.jobsExtension] },
      tools: [...define(lib), ...lib.jobsTools],
      verifyToken: (token) => ({ id: token.split(" ")[0], scopes: token.split(" ").slice(1) }),
    });
    return { server };
  });
  const { POST } = await import("@/app/api/tools/[name]/route");
  async function api(token, name, args = {}) {
    const response = await POST(
      new Request(`${ORIGIN}/api/tools/${name}`, postInit(args, bearer(token))),
    );
    return { http: response.status, ...(await response.json()) };
  }
  async function tasksOf(token) {
    const tasks = new TasksClientExtension();
    const client = new Client(
      { name: "test", version: "1" },
      { versionNegotiation: { mode: "auto" }, extensions: [tasks] },
    );
    const options = {
      requestInit: { headers: bearer(token) },
      fetch: (_url, init) => app.send(init),
    };
    await client.connect(new StreamableHTTPClientTransport(new URL(`${ORIGIN}/mcp`), options));
    return tasks;
  }
  return { ...app, lib, api, tasksOf };
}

const handlersOf = ({ ToolError }) => ({
  text: () => "The export is ready.",
  data: () => ({ rows: ["é".repeat(300_000)] }),
  image: () => ({ content: [IMAGE] }),
  refusal: () => Promise.reject(new ToolError("No such year.", { hint: "Try 2026." })),
  crash: () => Promise.reject(new Error("private")),
});
const KINDS = Object.keys(handlersOf({}));

test("the same handlers, as tools and as slow jobs, give the same outcome on every route", async () => {
  const app = await open((lib) =>
    Object.entries(handlersOf(lib)).flatMap(([name, handler]) => [
      lib.defineTool({ name, handler }),
      lib.defineJob({ name: `${name}_job`, handler: () => sleep(4000).then(handler) }),
    ]),
  );
  const essence = ({ content, structuredContent, isError }) => ({
    content,
    structuredContent,
    isError,
  });
  async function official(era, name) {
    const { call } = await app.connect(era, bearer(era));
    const first = await call(name, {});
    expect(first.structuredContent?.status).toBe(name.endsWith("_job") ? "working" : undefined);
    return essence(await followJob(first, call));
  }
  const routes = {
    2025: (name) => official("2025", name),
    2026: (name) => official("2026", name),
    async tasks(name) {
      const tasks = await app.tasksOf("tasks");
      const { task, result } = await tasks.callTool({ name });
      return essence(result ?? (await tasks.waitFor(task.taskId)).result);
    },
    async api(name) {
      const first = await app.api("api", name);
      if (!first.jobId) return first;
      const { http, error, result, text, content } = await app.api("api", "get_job", {
        jobId: first.jobId,
      });
      return {
        http,
        ...(error ? { error } : (result ?? { content: content ?? [{ type: "text", text }] })),
      };
    },
    call: (name) =>
      app.lib
        .callTool(app.server.tools.get(name), {})
        .catch(({ message, code }) => ({ message, code })),
  };
  const plain = (outcome) => JSON.stringify(outcome).replace(/request id [\w-]+/, "request id");
  await Promise.all(
    Object.entries(routes).flatMap(([route, run]) =>
      KINDS.map(async (name) => {
        const [tool, job] = await Promise.all([run(name), run(`${name}_job`)]);
        expect(JSON.parse(plain(job)), `${name} by ${route}`).toEqual(JSON.parse(plain(tool)));
        expect(plain(tool).includes("private")).toBe(name === "crash" && route === "call");
      }),
    ),
  );
});

test("a result is shown only while its caller could call the tool", async () => {
  let isAllowed = true;
  const app = await open(({ defineJob }) => [
    defineJob({
      name: "pay",
      scopes: ["payroll"],
      allow: () => isAllowed,
      handler: () => "Salaries",
    }),
  ]);
  const { task } = await (await app.tasksOf("ada payroll")).callTool({ name: "pay" });
  const read = async (token) => [
    await app.api(token, "get_job", { jobId: task.taskId }),
    await (await app.tasksOf(token))
      .get(task.taskId)
      .then(({ result }) => result.content[0].text, String),
  ];
  expect(await read("ada payroll")).toMatchObject([{ text: "Salaries" }, "Salaries"]);
  const notFound = expect.stringContaining("not found");
  expect(await read("ada")).toMatchObject([
    { error: { message: expect.stringContaining("lacks a scope of pay") } },
    notFound,
  ]);
  isAllowed = false;
  expect(await read("ada payroll")).toMatchObject([
    { error: { message: "That job does not exist." } },
    notFound,
  ]);
});

test("a cancelled job whose handler ignores its signal counts until that ends", async () => {
  const ends = [];
  const app = await open(({ defineJob }) => [
    defineJob({
      name: "deaf",
      handler: (_args, { signal }) => new Promise((end) => ends.push({ end, signal })),
    }),
  ]);
  const tasks = await app.tasksOf("ada");
  const start = async () => (await tasks.callTool({ name: "deaf" })).task?.taskId;
  for (let started = 0; started < 5; started++) await tasks.cancel(await start());
  await expect.poll(() => ends.every(({ signal }) => signal.aborted)).toBe(true);
  expect([await start(), ends.length]).toEqual([undefined, 5]);
  ends[0].end("Done");
  await expect.poll(start).toBeDefined();
});
