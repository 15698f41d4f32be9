import type { CallToolResult, Tool } from "@modelcontextprotocol/server";
import { lazy, type ReactNode, type SubmitEvent, Suspense, useRef, useState } from "react";
import type { Entry } from "./entries.ts";
import { Field, fromText } from "./field.tsx";
import { type Outcome, Result } from "./result.tsx";
import { type Progress, rpcRequest, send, waitForJob } from "./rpc.ts";

const ViewPreview = lazy(() => import("./view-preview.tsx"));

export function CallForm({
  entry,
  tools,
  token,
}: {
  entry: Entry;
  tools: Tool[];
  token?: string;
}): ReactNode {
  // A union schema has no list of fields, so the user enters its arguments as one JSON object.
  const { anyOf, oneOf, allOf } = entry.schema;
  const isWhole = Boolean(anyOf ?? oneOf ?? allOf);
  const { properties = {}, required = [] } = isWhole
    ? { properties: { arguments: {} } }
    : entry.schema;
  const example: Record<string, unknown> = isWhole
    ? { arguments: entry.example }
    : { ...entry.example };
  const [preview, setPreview] = useState<ReactNode>();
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
    const fields = Object.fromEntries(entries);
    const args = isWhole ? fields.arguments : fields;
    const request = rpcRequest(...entry.request(args));

    const controller = new AbortController();
    setRunning(controller);
    setProgress(undefined);
    setOutcome(undefined);
    const started = performance.now();
    const options = { token, signal: controller.signal, onProgress: setProgress };
    const reply = send<CallToolResult>(request, options);
    if (entry.view)
      setPreview(<ViewPreview key={started} uri={entry.view} {...{ args, reply, tools, token }} />);
    const ended = await waitForJob(await reply, options);
    setOutcome({ request, reply: ended, ms: Math.round(performance.now() - started) });
    setRunning(undefined);
  }

  function cancel(): void {
    running?.abort();
    // The Cancel button is about to unmount, which would lose the keyboard focus.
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
            {running
              ? "Running…"
              : entry.tool
                ? "Run"
                : entry.id.startsWith("resource")
                  ? "Read"
                  : "Get"}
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
          <a href={`#${entry.id}`} className="link ml-auto">
            Link<span className="sr-only"> to {entry.name}</span>
          </a>
        </div>
      </form>
      <div className="mt-5 empty:hidden">
        <Suspense>{preview}</Suspense>
      </div>
      <div aria-live="polite">{outcome && <Result {...outcome} withToken={Boolean(token)} />}</div>
    </div>
  );
}
