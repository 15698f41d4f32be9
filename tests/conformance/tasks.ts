import { setTimeout as sleep } from "node:timers/promises";
import {
  acceptedContent,
  inputRequired,
  MissingRequiredClientCapabilityError,
  ResourceNotFoundError,
} from "@modelcontextprotocol/server";
import { declaresTasksExtension, TASKS_EXTENSION_ID } from "@modelcontextprotocol/server/ext/tasks";
import { defineTool, type Tool, ToolError } from "@next-mcp-starter/core";
import { defineJob } from "@next-mcp-starter/core/jobs";
import { z } from "zod";
import { description } from "./content";

/** A job that first does something of its own, in the request. */
const after = (
  job: Tool,
  first: (request: Parameters<Tool["call"]>[1]) => ReturnType<typeof inputRequired> | undefined,
): Tool => ({
  ...job,
  call: async (args, request) => first(request) ?? job.call(args, request),
});

const form = z.object({ name: z.string() });

export const taskTools = [
  defineTool({
    name: "greet",
    description,
    inputSchema: { name: z.string() },
    handler: ({ name }) => `Hello, ${name}!`,
  }),
  defineJob({
    name: "slow_compute",
    description,
    inputSchema: z.looseObject({ seconds: z.number().default(1) }),
    handler: ({ seconds }, { signal }) => sleep(seconds * 1000, "Computed.", { signal }),
  }),
  after(
    defineJob({
      name: "failing_job",
      description,
      async handler() {
        await sleep(1000);
        throw new ToolError("It failed, as it should.");
      },
    }),
    ({ sdk }) => {
      if (sdk && declaresTasksExtension(sdk)) return undefined;
      throw new MissingRequiredClientCapabilityError({
        requiredCapabilities: { extensions: { [TASKS_EXTENSION_ID]: {} } },
      });
    },
  ),
  defineJob({
    name: "protocol_error_job",
    description,
    handler() {
      throw new ResourceNotFoundError("test://none");
    },
  }),
  // A job cannot ask for input, so this one only stays open.
  defineJob({
    name: "confirm_delete",
    description,
    inputSchema: z.looseObject({}),
    handler: (_args, { signal }) => sleep(20_000, "Deleted.", { signal }),
  }),
  after(
    defineJob({
      name: "test_tool_with_task",
      description,
      handler: (_args, { sdk }) =>
        `Hello, ${acceptedContent(sdk?.mcpReq.inputResponses, "user_name", form)?.name}!`,
    }),
    ({ sdk }) => {
      const user_name = inputRequired.elicit({ message: "Your name?", requestedSchema: form });
      return sdk?.mcpReq.inputResponses
        ? undefined
        : inputRequired({ inputRequests: { user_name } });
    },
  ),
];
