// Checks the content parts of a tool's result.
import { type CallToolResult, specTypeSchemas } from "@modelcontextprotocol/server";
import { isRecord } from "../json.ts";
import { warnOnce } from "../log.ts";
import { clip, quote } from "../text.ts";

type Content = CallToolResult["content"];

const PART_SCHEMAS = {
  text: "TextContent",
  image: "ImageContent",
  audio: "AudioContent",
  resource: "EmbeddedResource",
  resource_link: "ResourceLink",
} as const;

/** Identifies each image format by its first bytes. */
const SIGNATURES: Record<string, RegExp> = {
  "image/png": /^\x89PNG/,
  "image/jpeg": /^\xff\xd8\xff/,
  "image/gif": /^GIF8/,
  "image/webp": /^RIFF.{4}WEBP/s,
  "image/svg+xml": /^(\xef\xbb\xbf)?\s*<(svg|\?xml)/,
  "image/avif": /^.{4}ftypavif/s,
};
const MODEL_IMAGE_TYPES = ["image/png", "image/jpeg", "image/gif", "image/webp"];

export function textContent(text: string): Content {
  return [{ type: "text", text }];
}

/** Returns the text parts of a result, joined by newlines. */
export function textOf({ content = [] }: Partial<CallToolResult>): string {
  return content.flatMap((part) => (part.type === "text" ? part.text : [])).join("\n");
}

/** Whether a value has the `type` of a content part. It may still be malformed. */
export function looksLikePart(part: unknown): part is { type: keyof typeof PART_SCHEMAS } {
  return isRecord(part) && Object.hasOwn(PART_SCHEMAS, String(part.type));
}

/** Returns `content` as a list of valid parts, or throws an error that names the malformed one. */
export function readContent(content: unknown): Content {
  if (typeof content === "string") return content ? textContent(content) : [];
  const parts: unknown[] = [content ?? []].flat();
  for (const [index, part] of parts.entries()) {
    const problem = findProblem(part);
    if (problem) throw new Error(`The result's content.${index} is malformed: ${problem}`);
  }
  return correctImageTypes(parts as Content);
}

function findProblem(part: unknown): string | undefined {
  if (!looksLikePart(part))
    return `its type must be one of ${Object.keys(PART_SCHEMAS).join(", ")}.`;
  const [issue] = specTypeSchemas[PART_SCHEMAS[part.type]]["~standard"].validate(part).issues ?? [];
  if (!issue) return undefined;
  const field = issue.path?.join(".");
  return field === "data"
    ? 'data must be base64 text with no "data:" prefix. Use buffer.toString("base64").'
    : `${field}: ${clip(issue.message, 200)}`;
}

/**
 * Corrects each image's MIME type from its bytes. A model's API rejects a mislabeled image, on this
 * turn of a chat and on every later one.
 */
export function correctImageTypes(content: Content): Content {
  return content.map((part) => {
    if (part.type !== "image") return part;
    const start = Buffer.from(part.data.slice(0, 64), "base64").toString("latin1");
    const found = Object.keys(SIGNATURES).find((type) => SIGNATURES[type]?.test(start));
    const mimeType = found ?? part.mimeType;
    if (!found || !MODEL_IMAGE_TYPES.includes(found)) {
      warnOnce(
        `A tool returned an image (${quote(mimeType)}) that is not PNG, JPEG, GIF or WebP. Models refuse other formats, so convert it.`,
      );
    }
    return { ...part, mimeType };
  });
}
