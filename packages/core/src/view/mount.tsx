import { App, applyDocumentTheme, applyHostStyleVariables } from "@modelcontextprotocol/ext-apps";
import type { CallToolResult } from "@modelcontextprotocol/server";
import { type ComponentType, lazy, type ReactNode, Suspense } from "react";
import { createRoot } from "react-dom/client";
import { followJob, type RunningJob } from "../jobs/follow.ts";
import { connectToHost } from "./host.ts";

type Args = Record<string, unknown>;
type Shown = { input: Args; meta: Args; output?: unknown };
type State = Shown & { busy: boolean; error?: string; cancelled?: boolean; progress?: string };

/** Mounts a view in the host's frame, and renders the loading, error and canceled states for it. */
export function mount(load: () => Promise<{ default: ComponentType<Args> }>): void {
  const View = lazy(load);
  const main = document.querySelector("main") as HTMLElement;
  const app = new App(
    { name: main.dataset.tool ?? "view", version: "1.0.0" },
    { availableDisplayModes: ["inline", "fullscreen"] },
  );
  const fail = (error: unknown): void =>
    root.render(<Notice isError title="This view could not be shown." text={String(error)} />);
  const root = createRoot(main, { onUncaughtError: fail });
  let state: State = { input: {}, meta: {}, busy: false };
  let latest = 0;

  function show(change: Partial<State> = {}): void {
    state = { ...state, ...change };
    const {
      theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light",
      styles,
    } = app.getHostContext() ?? {};
    applyDocumentTheme(theme);
    if (styles?.variables) applyHostStyleVariables(styles.variables);
    const { output, error, cancelled, progress } = state;
    // A view that is typed by an output schema would crash on text.
    const isText = typeof output === "string" && main.dataset.typed === "true";
    root.render(
      <Suspense fallback={<Notice title="Loading…" />}>
        {isText && <Notice title="The tool answered:" text={String(output)} />}
        {output !== undefined && !isText && (
          <View {...state} {...{ theme, refresh, callTool, app }} />
        )}
        {error !== undefined && <Notice isError title="The tool reported an error." text={error} />}
        {output === undefined && error === undefined && (
          <Notice title={cancelled ? "The call was cancelled." : "Loading…"} text={progress} />
        )}
      </Suspense>,
    );
  }
  function ask(name: string, args: Args): Promise<CallToolResult> {
    return app.callServerTool({ name, arguments: args });
  }
  async function callTool(name: string, args: Args): Promise<unknown> {
    return outputOf(await followJob(await ask(name, args), ask));
  }
  async function settle(
    input: Args,
    pending: CallToolResult | Promise<CallToolResult>,
  ): Promise<void> {
    const turn = ++latest;
    show({ busy: true });
    try {
      const onProgress = ({ progress }: RunningJob): unknown =>
        turn === latest && show({ progress });
      const result = await followJob(await pending, ask, onProgress);
      const [output, meta] = [outputOf(result), result._meta ?? {}];
      if (turn === latest) show({ input, output, meta, error: undefined, busy: false });
    } catch (error) {
      if (turn === latest) show({ error: (error as Error).message, busy: false });
    }
  }
  function refresh(args: Args): Promise<void> {
    return settle(args, ask(main.dataset.tool ?? "", args));
  }

  // Register these handlers before connecting, because a host sends the notifications immediately.
  app.addEventListener("toolinput", (sent) => show({ input: sent.arguments ?? {} }));
  app.addEventListener("toolresult", (result) => settle(state.input, result));
  app.addEventListener("toolcancelled", () => show({ cancelled: true }));
  app.addEventListener("hostcontextchanged", () => show());
  app.onteardown = async () => ({});
  show();
  connectToHost(app, main).then(() => show(), fail);
}

function outputOf({ content = [], structuredContent, isError }: CallToolResult): unknown {
  const text = content.flatMap((part) => (part.type === "text" ? part.text : [])).join("\n");
  if (isError) throw new Error(text);
  if (structuredContent !== undefined) return structuredContent;
  // Some hosts pass on only the text, which holds the same JSON.
  try {
    return /^\s*[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

function Notice({
  title,
  text,
  isError,
}: {
  title: string;
  text?: string;
  isError?: boolean;
}): ReactNode {
  return (
    <div role={isError ? "alert" : "status"} className="m-4 rounded-lg bg-well p-4 text-sm">
      <p className={isError ? "font-medium text-bad" : "text-soft"}>{title}</p>
      {text && <p className="mt-1 whitespace-pre-wrap text-soft">{text}</p>}
    </div>
  );
}
