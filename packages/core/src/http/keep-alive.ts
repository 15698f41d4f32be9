import { crashed, type HttpContext } from "./context.ts";

const SILENCE_MS = 15_000;

/**
 * The SDK sends no byte of a 2026 answer until it has one, and proxies drop a silent connection.
 * So an answer that is slow to start becomes an event stream, as every 2025 answer is.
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
    }, SILENCE_MS);
    pending.then(resolve, reject).then(() => clearInterval(timer));
  });
}

async function forward(
  pending: Promise<Response>,
  context: HttpContext,
  write: (text: string) => void,
): Promise<void> {
  const response = await pending.catch((error) => crashed(context, error));
  if (!response.body) return;
  if (response.headers.get("content-type") !== "text/event-stream") {
    return write(`event: message\ndata: ${await response.text()}\n\n`);
  }
  await response.body.pipeThrough(new TextDecoderStream()).pipeTo(new WritableStream({ write }));
}
