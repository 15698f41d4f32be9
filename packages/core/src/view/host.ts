import {
  type App,
  McpUiHostContextSchema,
  PostMessageTransport,
} from "@modelcontextprotocol/ext-apps";

/** Connects a view to its host, which then sizes the frame to `content` and opens its links. */
export async function connectToHost(app: App, content: HTMLElement): Promise<void> {
  await app.connect(new LenientTransport(parent, parent));

  // ext-apps observes only the page, whose size does not change under `height: 100%`. Setting up
  // its observer again makes it take a new measurement.
  new ResizeObserver(() => app.setupSizeChangedNotifications()()).observe(content);

  // Following a link would replace the view with a blocked page, so the host opens it instead.
  addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href]") : null;
    const url = link?.getAttribute("href");
    if (!url || event.defaultPrevented) return;
    event.preventDefault();
    if (url.startsWith("#")) document.getElementById(url.slice(1))?.scrollIntoView();
    else app.openLink({ url });
  });
}

/** Drops invalid host context fields, because ext-apps would reject the whole initialize result. */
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
