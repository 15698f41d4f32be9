import { isUtf8 } from "node:buffer";
import { isJsonContentType } from "@modelcontextprotocol/server";
import { MAX_DEPTH, MAX_PARTS, measure } from "../json.ts";
import { type HttpContext, refuse } from "./context.ts";

const MAX_BYTES = 4 * 1024 * 1024;
const decoder = new TextDecoder();

/** Reads and parses a POST's JSON body once, for the later guards and the endpoint. */
export async function readBody(context: HttpContext): Promise<Response | undefined> {
  const { request, headers } = context;
  if (request.method !== "POST") return undefined;
  const fail = (status: number, code: string, message: string): Response =>
    refuse(context, { status, code, message });

  const bytes = await readUpTo(MAX_BYTES, request);
  if (!bytes) return fail(413, "body_too_large", "The body is over 4 MiB. Send less at a time.");
  if (bytes.length > 0) {
    if (!isJsonContentType(headers.get("content-type"))) {
      return fail(415, "unsupported_media_type", "Send the header Content-Type: application/json.");
    }
    // The SDK's reader would silently replace the letters of a legacy code page with U+FFFD.
    if (!isUtf8(bytes) || bytes.includes(0)) {
      return fail(400, "parse_error", "The body is not UTF-8. Send uncompressed JSON in UTF-8.");
    }
    const text = decoder.decode(bytes);
    const { depth, parts } = measure(text);
    if (depth > MAX_DEPTH) {
      return fail(400, "too_deep", `The JSON is nested over ${MAX_DEPTH} levels deep. Flatten it.`);
    }
    if (parts > MAX_PARTS) {
      const message = `The body has over ${MAX_PARTS} keys, objects and arrays. Send less at a time.`;
      return fail(413, "body_too_large", message);
    }
    try {
      context.body = JSON.parse(text);
    } catch (error) {
      // The parser's own message quotes the body, which may hold a secret.
      const where = / at position \d+/.exec((error as Error).message)?.[0] ?? "";
      return fail(
        400,
        "parse_error",
        `The body is not valid JSON${where}. Check its quotes and commas.`,
      );
    }
  }
  context.messages = context.endpoint.messages(context);
  context.client = context.messages[0]?.client ?? context.client;
  if (context.messages.length > 1) context.batchSize = context.messages.length;
  return undefined;
}

async function readUpTo(limit: number, request: Request): Promise<Buffer | undefined> {
  if (Number(request.headers.get("content-length")) > limit) return undefined;
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  while (reader) {
    const { value } = await reader.read();
    if (!value) break;
    size += value.length;
    if (size > limit) return undefined;
    chunks.push(value);
  }
  return Buffer.concat(chunks, size);
}
