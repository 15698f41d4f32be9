import type { Tool } from "@modelcontextprotocol/client";
import { AjvJsonSchemaValidator } from "@modelcontextprotocol/client/validators/ajv";
import { clientWarnings } from "../clients/limits.ts";
import { checkLists } from "./check-lists.ts";
import { type Connection, connect } from "./clients.ts";
import { explainingFetch } from "./diagnose.ts";
import { asErrorResult, waitForJobResult } from "./jobs.ts";
import { SIGN_IN_AVAILABLE } from "./oauth-path.ts";
import type { Options } from "./options.ts";
import { type Check, summarize } from "./repeat.ts";
import type { Lists } from "./saved-lists.ts";
import { findLostViews, readView, viewOf } from "./views.ts";

type Finding = Partial<Omit<Check, "name" | "ms">>;
type Step = (name: string, work: () => Promise<Finding>, times?: number) => Promise<void>;

export async function runChecks(
  options: Options,
  report: (check: Check) => void,
  onProgress: (line: string) => void,
): Promise<void> {
  const { url, timeoutMs } = options;
  // The clients wrap a failed fetch in their own message, so this callback reports ours directly.
  let failCurrentCheck: (problem: string) => void = () => {};
  const fetchWith = explainingFetch(options, (problem) => failCurrentCheck(problem));

  async function attempt(name: string, work: () => Promise<Finding>): Promise<Check> {
    const started = performance.now();
    const timeoutMessage = `No answer within ${timeoutMs / 1000} s. Check the server's log and any proxy in front of it, or raise --timeout.`;
    const timer = setTimeout(() => failCurrentCheck(timeoutMessage), timeoutMs);
    const finding = await new Promise<Finding>((resolve) => {
      const fail = (detail: string): void =>
        resolve({
          status: options.orSignIn && detail.includes(SIGN_IN_AVAILABLE) ? "warn" : "fail",
          detail,
        });
      failCurrentCheck = fail;
      work().then(resolve, (error: Error) => fail(error.message));
    });
    clearTimeout(timer);
    return { name, status: "pass", ms: Math.round(performance.now() - started), ...finding };
  }
  const step: Step = async (name, work, times = 1) => {
    const first = await attempt(name, work);
    if (times === 1 || first.status === "skip") return report(first);
    const runs = [first];
    while (runs.length < times) {
      onProgress(`${name}: ${runs.length} of ${times}`);
      runs.push(await attempt(name, work));
    }
    report(summarize(runs));
  };

  const warnings = new Set<string>();
  const seen: Lists[] = [];
  let lostViews: string[] = [];
  for (const protocolVersion of options.protocolVersions) {
    let connection: Connection | undefined;
    await step(`${protocolVersion} connect`, async () => {
      connection = await connect(protocolVersion, url, fetchWith);
      const { name = "unnamed", version = "" } = connection.client.getServerVersion() ?? {};
      return {
        detail: `${name} ${version}`,
        data: JSON.stringify(connection.client.getServerCapabilities()),
      };
    });
    if (!connection) continue;
    const found = await checkServer(connection, options, (name, ...rest) =>
      step(`${protocolVersion} ${name}`, ...rest),
    );
    const { name = "" } = connection.client.getServerVersion() ?? {};
    for (const warning of clientWarnings(name, found.lists.tools)) warnings.add(warning);
    if (found.isWhole) seen.push({ era: protocolVersion, ...found.lists });
    if (options.against?.era === protocolVersion)
      lostViews = await findLostViews(connection, options.against.tools, timeoutMs);
    await connection.client.close();
  }
  for (const detail of warnings) report({ name: "client limits", status: "warn", ms: 0, detail });
  for await (const check of checkLists(seen, lostViews, options)) report(check);
}

async function checkServer(
  connection: Connection,
  { timeoutMs, repeat }: Options,
  step: Step,
): Promise<{ lists: Omit<Lists, "era">; isWhole: boolean }> {
  let unfinished = 0;
  const { client } = connection;
  const capabilities = client.getServerCapabilities() ?? {};
  async function list<K extends string, T>(
    key: K,
    page: (params: { cursor?: string }) => Promise<Record<K, T[]> & { nextCursor?: string }>,
  ): Promise<T[]> {
    const items: T[] = [];
    unfinished++;
    await step(`list ${key}`, async () => {
      let cursor: string | undefined;
      for (let pages = 0; pages === 0 || cursor !== undefined; pages++) {
        if (pages === 100) throw new Error("The list has not ended after 100 pages.");
        const result = await page({ cursor }).catch((error) => {
          // Servers with no templates often leave the method out.
          if (key !== "resourceTemplates" || error.code !== -32601) throw error;
        });
        if (!result) {
          unfinished--;
          return { status: "skip", detail: "the server has no such list" };
        }
        // An empty cursor is valid, but some servers send one to mean that there are no more pages.
        const isRepeatedPage = cursor === "" && result.nextCursor === "";
        if (!isRepeatedPage) items.push(...result[key]);
        cursor = isRepeatedPage ? undefined : result.nextCursor;
      }
      unfinished--;
      const data = JSON.stringify(items);
      return { detail: `${items.length} found${key === "tools" ? sizeOf(data) : ""}`, data };
    });
    return items;
  }

  const tools = capabilities.tools ? await list("tools", (params) => client.listTools(params)) : [];
  const resources = capabilities.resources
    ? await list("resources", (params) => client.listResources(params))
    : [];
  const resourceTemplates = capabilities.resources
    ? await list("resourceTemplates", (params) => client.listResourceTemplates(params))
    : [];
  const prompts = capabilities.prompts
    ? await list("prompts", (params) => client.listPrompts(params))
    : [];

  for (const tool of tools) {
    const view = viewOf(tool);
    if (view) await step(`view ${tool.name}`, () => readView(connection, view).then(() => ({})));
    const listedExamples = tool._meta?.examples;
    const defaultExamples = tool.inputSchema.required?.length ? [] : [{}];
    const examples: unknown[] =
      Array.isArray(listedExamples) && listedExamples.length > 0 ? listedExamples : defaultExamples;
    const readOnly = tool.annotations?.readOnlyHint === true;
    if (!readOnly || examples.length === 0) {
      const detail = readOnly ? "it has no example" : "it may change something";
      await step(`call ${tool.name}`, async () => ({ status: "skip", detail }));
      continue;
    }
    for (const [index, example] of examples.entries()) {
      const which = examples.length > 1 ? ` (example ${index + 1})` : "";
      await step(
        `call ${tool.name}${which}`,
        () => checkCall(connection, tool, example, timeoutMs),
        repeat,
      );
    }
  }
  const lists = { tools, resources, resourceTemplates, prompts } as Omit<Lists, "era">;
  return { lists, isWhole: unfinished === 0 };
}

/**
 * Describes the list's size, because a client may send all of it to the model on every turn. A
 * token is about four bytes.
 */
function sizeOf(list: string): string {
  const bytes = Buffer.byteLength(list);
  return `, ${(bytes / 1000).toFixed(1)} kB, roughly ${Math.ceil(bytes / 400) * 100} tokens`;
}

async function checkCall(
  { call }: Connection,
  tool: Tool,
  example: unknown,
  timeout: number,
): Promise<Finding> {
  const started = performance.now();
  const arrivals: number[] = [];
  const onprogress = (): number => arrivals.push(performance.now() - started);
  const first = await call(tool.name, example, { timeout: timeout + 1000, onprogress }).catch(
    asErrorResult,
  );
  const elapsedMs = performance.now() - started;
  const result = await waitForJobResult(first, call, started + timeout).catch(asErrorResult);
  if (!result) {
    return {
      status: "warn",
      detail: "its job had not ended in time, and was cancelled. Raise --timeout",
    };
  }
  const data = JSON.stringify(result);

  if (result.isError) {
    const text = (result.content as { text?: string }[]).map((part) => part.text).join(" ");
    // In both protocol versions, this is the SDK's message for a tool that needs elicitation.
    if (text.includes("Cannot request input"))
      return { status: "skip", detail: "it asks the user for input" };
    return { status: "fail", detail: `The tool failed on its own example: ${text}`, data };
  }
  if (tool.outputSchema) {
    // The clients validate the result too, but only for tools on the last page of the list.
    const check = new AjvJsonSchemaValidator().getValidator(tool.outputSchema as object)(
      result.structuredContent,
    );
    if (!check.valid)
      return {
        status: "fail",
        detail: `The result does not fit the output schema: ${check.errorMessage}`,
        data,
      };
  }

  const [earliest] = arrivals;
  if (earliest === undefined) return { data };
  if (elapsedMs < 500 || arrivals.length < 2)
    return { detail: "progress arrived, too briefly to tell whether it was buffered", data };
  if (elapsedMs - earliest > 100) return { detail: "progress arrived as it happened", data };
  return {
    status: "warn",
    detail: "progress was buffered, and came with the result. Turn off buffering in the proxy",
    data,
  };
}
