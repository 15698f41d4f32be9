import type { CallToolResult } from "@modelcontextprotocol/server";
import type { ReactNode } from "react";
import { curlCommand } from "@/lib/clients/shell";
import { Code } from "../code";
import { CopyButton } from "../copy-button";
import { Panel } from "../panel";
import type { Reply } from "./rpc";

export interface Outcome {
  request: object;
  reply: Reply<CallToolResult>;
  ms: number;
}

const pretty = (value: unknown): string => JSON.stringify(value, null, 2);

export function ToolResult({
  request,
  reply,
  ms,
  withToken,
}: Outcome & { withToken: boolean }): ReactNode {
  const { result, error = "", raw } = reply;
  const failed = !result || result.isError;
  const parts: CallToolResult["content"] = result?.structuredContent
    ? [{ type: "text", text: pretty(result.structuredContent) }]
    : (result?.content ?? [{ type: "text", text: error }]);
  const bar = (
    <>
      <span className={failed ? "text-bad" : "text-accent"}>
        {failed ? "Error" : "Result"} · {ms} ms
      </span>
      <CopyButton
        label="Copy as curl"
        text={curlCommand(`${location.origin}/mcp`, request, withToken)}
      />
    </>
  );
  return (
    <div className="mt-5 flex flex-col gap-3">
      <Panel bar={bar}>
        <output className="flex flex-col items-start gap-3">
          {parts.map((part, index) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: parts have no ids, and never move.
            <Part key={index} part={part} />
          ))}
        </output>
      </Panel>
      <details>
        <summary className="cursor-pointer py-1 text-sm text-soft">
          Raw request and response
        </summary>
        <div className="mt-3 grid items-start gap-3 sm:grid-cols-2">
          <Code title="Request" text={pretty(request)} />
          <Code title="Response" text={raw.map(pretty).join("\n")} />
        </div>
      </details>
    </div>
  );
}

/** A tool's output is text or a picture, never markup. An SVG in an `img` cannot run scripts. */
function Part({ part }: { part: CallToolResult["content"][number] }): ReactNode {
  if (part.type !== "image") return <span>{part.type === "text" ? part.text : pretty(part)}</span>;
  // biome-ignore lint/performance/noImgElement: next/image has nothing to optimise in a data URL.
  return <img src={`data:${part.mimeType};base64,${part.data}`} alt="Returned by the tool" />;
}
