import {
  CLIENT_CAPABILITIES_META_KEY,
  createRequestStateCodec,
  type InputRequests,
  inputRequired,
  inputResponse,
} from "@modelcontextprotocol/server";
import { type Context, definePrompt } from "@next-mcp-starter/core";
import { z } from "zod";
import { description, tool } from "./content";

export const stateCodec = createRequestStateCodec<number>({
  key: crypto.getRandomValues(new Uint8Array(32)),
});

const elicit = (message: string, field: string, type: z.ZodType = z.string()) =>
  inputRequired.elicit({ message, requestedSchema: z.object({ [field]: type }) });
const sample = (text: string, maxTokens: number) =>
  inputRequired.createMessage({
    messages: [{ role: "user", content: { type: "text", text } }],
    maxTokens,
  });
const name = elicit("What is your name?", "name");
const capital = sample("What is the capital of France?", 100);
const roots = inputRequired.listRoots();
const confirm = elicit("Please confirm", "ok", z.boolean());

/** The answers as JSON, once every question has one. */
function answers({ sdk }: Context, questions: InputRequests) {
  const found = Object.keys(questions).map((key) => inputResponse(sdk?.mcpReq.inputResponses, key));
  return found.every(({ kind }) => kind !== "missing") ? JSON.stringify(found) : undefined;
}

const ask = (inputRequests: InputRequests) => (_args: object, context: Context) => {
  const given = answers(context, inputRequests);
  return given ? `Hello, ${given}!` : inputRequired({ inputRequests });
};

/** Asks one round after another, with the round's number in the signed state. */
const askInRounds =
  (...rounds: InputRequests[]) =>
  async (_args: object, context: Context) => {
    const asked = context.sdk?.mcpReq.requestState<number>();
    const round = asked === undefined ? 0 : asked + (answers(context, rounds[asked] ?? {}) ? 1 : 0);
    const inputRequests = rounds[round];
    return inputRequests
      ? inputRequired({ inputRequests, requestState: await stateCodec.mint(round) })
      : "state-ok";
  };

export const inputTools = [
  tool("missing_capability", ask({ capital })),
  tool("streaming_elicitation", ask({ name })),
  ...Object.entries({
    elicitation: ask({ user_name: name }),
    sampling: ask({ capital_question: capital }),
    list_roots: ask({ client_roots: roots }),
    request_state: askInRounds({ confirm }),
    tampered_state: askInRounds({ confirm }),
    multiple_inputs: askInRounds({
      user_name: name,
      greeting: sample("Generate a greeting", 50),
      client_roots: roots,
    }),
    multi_round: askInRounds(
      { step1: elicit("Step 1: What is your name?", "name") },
      { step2: elicit("Step 2: What is your favorite color?", "color") },
    ),
    capabilities(args: object, context: Context) {
      const envelope: Record<string, object | undefined> = context.sdk?.mcpReq.envelope ?? {};
      const declared = envelope[CLIENT_CAPABILITIES_META_KEY] ?? {};
      const possible = Object.entries({ elicitation: name, sampling: capital, roots });
      return ask(Object.fromEntries(possible.filter(([capability]) => capability in declared)))(
        args,
        context,
      );
    },
  }).map(([suffix, handler]) => tool(`input_required_result_${suffix}`, handler)),
];

export const inputPrompt = definePrompt({
  name: "test_input_required_result_prompt",
  description,
  handler: ask({ user_context: elicit("What context should the prompt use?", "context") }),
});
