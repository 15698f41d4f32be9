import { type HttpContext, respondToCrash } from "./context.ts";

const KEEP_ALIVE_MS = 15_000;

/**
 * Turns a slow response into an event stream with keep-alive comments, because proxies drop silent
 * connections. For MCP 2026, the SDK sends nothing until it has a message. Responses for MCP 2025
 * are always streams.
 */
export function keepAlive(pending: Promise<Response>, context: HttpContext): Promise<Response> {
  return new Promise((resolve, reject) => {
    let write: ((text: string) => void) | undefined;
    const timer = setInterval(() => {
      if (!write) {
        const { readable, writable } = new TextEncoderStream();
        const writer = writable.getWriter();
        write = (text) => void writer.write(text).catch(() => {});
        context.streamed = forward(pending, context, write).finally(() => writer.close());
        const headers = {
          "content-type": "text/event-stream",
          "cache-control": "no-cache, no-transform",
          "x-accel-buffering": "no",
        };
        resolve(new Response(readable, { headers }));
      }
      write(": keepalive\n\n");
    }, KEEP_ALIVE_MS);
    pending.then(resolve, reject).then(() => clearInterval(timer));
  });
}

async function forward(
  pending: Promise<Response>,
  context: HttpContext,
  write: (text: string) => void,
): Promise<void> {
  const response = await pending.catch((error) => respondToCrash(context, error));
  if (!response.body) return;
  if (response.headers.get("content-type") !== "text/event-stream") {
    return write(`event: message\ndata: ${await response.text()}\n\n`);
  }
  await response.body.pipeThrough(new TextDecoderStream()).pipeTo(new WritableStream({ write }));
}
