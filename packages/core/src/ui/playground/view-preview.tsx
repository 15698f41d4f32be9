import type { McpUiHostContext, McpUiResourceCsp } from "@modelcontextprotocol/ext-apps";
import type { CallToolResult, Tool } from "@modelcontextprotocol/server";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { type Reply, rpcRequest, send } from "./rpc.ts";

interface Props {
  uri: string;
  args: Record<string, unknown>;
  reply: Promise<Reply<CallToolResult>>;
  tools: Tool[];
  token?: string;
}

/** Acts as the MCP Apps host for one call of a tool with a view. The view never gets the token. */
export default function ViewPreview(props: Props): ReactNode {
  const frame = useRef<HTMLIFrameElement>(null);
  const [error, setError] = useState<string>();
  const [leaving] = useState(() => new AbortController());
  const started = useRef(false);
  useEffect(() => () => void (started.current && leaving.abort()), [leaving]);
  function onLoad(): void {
    // The frame fires `load` again when the view is written into it.
    if (started.current || !frame.current) return;
    started.current = true;
    host(frame.current, props, leaving.signal).catch((failure) => setError(failure.message));
  }
  if (error) return <p className="notice whitespace-pre-wrap">The view did not load: {error}</p>;
  return (
    <div className="card overflow-hidden">
      <iframe
        ref={frame}
        onLoad={onLoad}
        title="The tool's view"
        src={
          document.querySelector<HTMLMetaElement>("meta[name=mcp-view-frame]")?.content ??
          "/view-frame"
        }
        sandbox="allow-scripts"
        className="block h-22 max-h-200 w-full"
      />
    </div>
  );
}

async function host(
  frame: HTMLIFrameElement,
  { uri, args, reply, tools, token }: Props,
  signal: AbortSignal,
): Promise<void> {
  // zod would try `eval` while the bridge loads, which violates the page's Content Security Policy.
  (await import("zod/v4")).config({ jitless: true });
  const { AppBridge, PostMessageTransport } = await import(
    "@modelcontextprotocol/ext-apps/app-bridge"
  );
  type Content = { text?: string; _meta?: { ui?: { csp?: McpUiResourceCsp } } };
  const read = await send<{ contents: Content[] }>(rpcRequest("resources/read", { uri }), {
    token,
  });
  const { text, _meta } = read.result?.contents[0] ?? {};
  const view = frame.contentWindow;
  if (!text || !view || signal.aborted) throw new Error(read.error ?? "It has no HTML.");

  const dark = matchMedia("(prefers-color-scheme: dark)");
  const look = (): McpUiHostContext => ({
    theme: dark.matches ? "dark" : "light",
    displayMode: document.fullscreenElement === frame ? "fullscreen" : "inline",
    availableDisplayModes: ["inline", "fullscreen"],
  });
  const bridge = new AppBridge(
    null,
    { name: "playground", version: "1.0.0" },
    { serverTools: {}, openLinks: {} },
    { hostContext: look() },
  );
  dark.addEventListener("change", () => bridge.setHostContext(look()), { signal });
  frame.addEventListener("fullscreenchange", () => bridge.setHostContext(look()), { signal });
  signal.addEventListener("abort", () => bridge.close());
  bridge.onopenlink = async ({ url }) => {
    const isAllowed = /^https?:\/\//i.test(url) && confirm(`The view wants to open ${url}`);
    if (isAllowed) open(url, "_blank", "noopener,noreferrer");
    return { isError: !isAllowed };
  };
  bridge.onrequestdisplaymode = async ({ mode }) => {
    const change = mode === "fullscreen" ? frame.requestFullscreen() : document.exitFullscreen();
    await change.catch(() => {});
    return { mode: look().displayMode ?? "inline" };
  };
  bridge.onsizechange = ({ height }) => frame.style.setProperty("height", `${height}px`);
  bridge.oninitialized = async () => {
    await bridge.sendToolInput({ arguments: args });
    const { result, error, cancelled } = await reply;
    if (signal.aborted) return;
    await (cancelled
      ? bridge.sendToolCancelled({})
      : bridge.sendToolResult(result ?? failure(error)));
  };
  bridge.oncalltool = async ({ name, arguments: sent }) => {
    const tool = tools.find((listed) => listed.name === name);
    const { visibility = ["app"] } = (tool?._meta?.ui ?? {}) as { visibility?: string[] };
    if (!tool || !visibility.includes("app")) return failure(`A view cannot call ${name}.`);
    const question = `The view wants to call ${name}, which may change something. Allow it?\n\n${JSON.stringify(sent ?? {})}`;
    if (!tool.annotations?.readOnlyHint && !confirm(question))
      return failure("The call was declined.");
    const answer = await send<CallToolResult>(rpcRequest("tools/call", { name, arguments: sent }), {
      token,
      signal,
    });
    return answer.result ?? failure(answer.error);
  };
  await bridge.connect(new PostMessageTransport(view, view));
  const policy = `<meta http-equiv="content-security-policy" content="${policyFor(_meta?.ui?.csp)}">`;
  view.postMessage({ html: `<!doctype html>${policy}${text}` }, "*");
}

function failure(text = ""): CallToolResult {
  return { isError: true, content: [{ type: "text", text }] };
}

/** Like a real host, blocks network access except to the domains that the view declares. */
function policyFor(csp: McpUiResourceCsp = {}): string {
  const hosts = (list: string[] = []): string =>
    list.filter((one) => /^[\w*.:/-]+$/.test(one)).join(" ");
  const files = hosts(csp.resourceDomains);
  return [
    `default-src ${files || "'none'"}`,
    `img-src data: ${files}; media-src data: ${files}`,
    `script-src 'unsafe-inline' ${files}`,
    `style-src 'unsafe-inline' ${files}`,
    `connect-src ${hosts(csp.connectDomains) || "'none'"}`,
    `frame-src ${hosts(csp.frameDomains) || "'none'"}`,
    `base-uri ${hosts(csp.baseUriDomains) || "'none'"}`,
    "form-action 'none'; object-src 'none'",
  ].join("; ");
}
