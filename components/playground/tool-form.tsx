"use client";

import type { CallToolResult, Tool } from "@modelcontextprotocol/server";
import { type ReactNode, type SubmitEvent, useRef, useState } from "react";
import type { Schema } from "@/lib/mcp/schema";
import { Field, fromText } from "./field";
import { type Progress, rpcRequest, send } from "./rpc";
import { type Outcome, ToolResult } from "./tool-result";

export function ToolForm({ tool, token }: { tool: Tool; token?: string }): ReactNode {
  const { properties = {}, required = [] } = tool.inputSchema as Schema;
  const [example = {}] = (tool._meta?.examples ?? []) as Record<string, unknown>[];
  const [running, setRunning] = useState<AbortController>();
  const [progress, setProgress] = useState<Progress>();
  const [outcome, setOutcome] = useState<Outcome>();
  const runButton = useRef<HTMLButtonElement>(null);

  async function run(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (running) return;
    const form = new FormData(event.currentTarget);
    const entries = Object.entries(properties).flatMap(([name, schema]) => {
      const text = String(form.get(name));
      return text || required.includes(name) ? [[name, fromText(text, schema)]] : [];
    });
    const params = { name: tool.name, arguments: Object.fromEntries(entries) };
    const request = rpcRequest("tools/call", { ...params, _meta: { progressToken: 1 } });

    const controller = new AbortController();
    setRunning(controller);
    setProgress(undefined);
    setOutcome(undefined);
    const started = performance.now();
    const reply = await send<CallToolResult>(request, {
      token,
      signal: controller.signal,
      onProgress: setProgress,
    });
    setOutcome({ request, reply, ms: Math.round(performance.now() - started) });
    setRunning(undefined);
  }

  function cancel(): void {
    running?.abort();
    // This button is about to go, and the keyboard's place would go with it.
    runButton.current?.focus();
  }

  return (
    <div className="px-4 pb-5 sm:px-6">
      <form onSubmit={run} className="flex flex-col gap-4 border-t border-dashed border-line pt-5">
        <div className="grid gap-x-6 gap-y-4 empty:hidden sm:grid-cols-2">
          {Object.entries(properties).map(([name, schema]) => (
            <Field
              key={name}
              name={name}
              schema={schema}
              required={required.includes(name)}
              example={example[name]}
            />
          ))}
        </div>
        <div className="flex flex-wrap items-center gap-3">
          <button
            ref={runButton}
            type="submit"
            aria-disabled={Boolean(running)}
            className="button button-primary min-w-20"
          >
            {running ? "Running…" : "Run"}
          </button>
          {running && (
            <>
              <button type="button" onClick={cancel} className="button">
                Cancel
              </button>
              <progress
                aria-label="Progress"
                value={progress?.total ? progress.progress : undefined}
                max={progress?.total}
                className="accent-accent"
              />
              <span className="text-sm text-soft">{progress?.message}</span>
            </>
          )}
        </div>
      </form>
      <div aria-live="polite">
        {outcome && <ToolResult {...outcome} withToken={Boolean(token)} />}
      </div>
    </div>
  );
}
