import type {
  CallToolResult,
  GetPromptResult,
  ReadResourceResult,
} from "@modelcontextprotocol/server";
import type { ReactNode } from "react";
import { curlCommand } from "../../clients/shell.ts";
import { Code, highlight, Panel } from "../code.tsx";
import { CopyButton } from "../copy-button.tsx";
import { endpoint, type Reply } from "./rpc.ts";

export interface Outcome {
  request: object;
  reply: Reply<Partial<CallToolResult & ReadResourceResult & GetPromptResult>>;
  ms: number;
}

const pretty = (value: unknown): string => JSON.stringify(value, null, 2);

export function Result({
  request,
  reply,
  ms,
  withToken,
}: Outcome & { withToken: boolean }): ReactNode {
  const { result, error = "", raw } = reply;
  const failed = !result || result.isError;
  const parts: object[] =
    result?.structuredContent === undefined
      ? (result?.content ??
        result?.contents ??
        result?.messages?.map(({ content }) => content) ?? [{ text: error }])
      : [
          { text: pretty(result.structuredContent) },
          ...(result.content ?? []).filter(({ type }) => type === "image"),
        ];
  const bar = (
    <>
      <span className={failed ? "text-bad" : "text-accent"}>
        {failed ? "Error" : "Result"} · {ms} ms
      </span>
      <CopyButton label="Copy as curl" text={curlCommand(endpoint(), request, withToken)} />
    </>
  );
  return (
    <div className="mt-5 flex flex-col gap-3">
      <Panel bar={bar}>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
        <output tabIndex={0} className="flex max-h-96 flex-col items-start gap-3 overflow-y-auto">
          {parts.map((part, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: parts have no ids, and never move.
            <Part key={index} part={{ ...part }} />
          ))}
        </output>
      </Panel>
      <details>
        <summary className="cursor-pointer py-1 text-sm text-soft">
          Raw request and response
        </summary>
        <div className="mt-3 grid grid-cols-1 items-start gap-3 sm:grid-cols-2">
          <Code title="Request" text={pretty(request)} />
          <Code title="Response" text={raw.map(pretty).join("\n")} />
        </div>
      </details>
    </div>
  );
}

/** A tool's output is shown as text or an image, never HTML. An SVG in an `img` cannot run scripts. */
function Part({ part }: { part: Record<string, string | undefined> }): ReactNode {
  const { text = pretty(part), mimeType, data = part.blob } = part;
  if (!data || !mimeType?.startsWith("image/")) {
    return <span className="max-w-full">{/^[[{]/.test(text) ? highlight(text) : text}</span>;
  }
  // biome-ignore lint/performance/noImgElement: next/image has nothing to optimize in a data URL.
  return <img src={`data:${mimeType};base64,${data}`} alt="Returned by the server" />;
}
