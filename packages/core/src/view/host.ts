import {
  type App,
  McpUiHostContextSchema,
  PostMessageTransport,
} from "@modelcontextprotocol/ext-apps";

/** Connects a view to its host, which then sizes the frame to `content` and opens its links. */
export async function connectToHost(app: App, content: HTMLElement): Promise<void> {
  await app.connect(new LenientTransport(parent, parent));

  // The library watches only the page, whose size stands still under `height: 100%`. Setting its
  // watch up again has it measure once more.
  new ResizeObserver(() => app.setupSizeChangedNotifications()()).observe(content);

  // Following a link would put a blocked page in the view's place.
  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
    const url = link?.getAttribute("href");
    if (!url || event.defaultPrevented) return;
    event.preventDefault();
    if (url.startsWith("#")) document.getElementById(url.slice(1))?.scrollIntoView();
    else app.openLink({ url });
  });
}

/** The library refuses a host's whole greeting for one odd field. This leaves that field out. */
class LenientTransport extends PostMessageTransport {
  override start(): Promise<void> {
    const deliver = this.onmessage;
    this.onmessage = (message, extra) => {
      if ("result" in message && message.result.hostInfo) {
        const fields = Object.entries(message.result.hostContext ?? {}).filter(
          ([name, value]) => McpUiHostContextSchema.safeParse({ [name]: value }).success,
        );
        message.result.hostContext = Object.fromEntries(fields);
      }
      deliver?.(message, extra);
    };
    return super.start();
  }
}
