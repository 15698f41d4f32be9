import { clip, secret, ToolError } from "@next-mcp-starter/core";

interface Options {
  method?: string;
  query?: Record<string, string>;
  body?: object;
  signal: AbortSignal;
}

/**
 * Sends one request to the API. Returns undefined for a successful response without a body. An
 * error that a model can act on becomes a ToolError, and any other error is masked.
 */
export async function api<T>(
  path: string,
  { method, query, body, signal }: Options,
): Promise<T | undefined> {
  const base = process.env.REST_API_URL?.trim().replace(/\/+$/, "") || "https://api.github.com";
  const response = await fetch(`${base}${path}${query ? `?${new URLSearchParams(query)}` : ""}`, {
    method,
    headers: {
      authorization: `Bearer ${secret("REST_API_TOKEN")}`,
      accept: "application/json",
      "content-type": "application/json",
    },
    body: body && JSON.stringify(body),
    // The signal aborts the request when the caller cancels or the tool times out.
    signal,
  });
  const text = await response.text();
  if (response.ok) return text.trim() ? (JSON.parse(text) as T) : undefined;

  const { status, headers } = response;
  const apiMessage = readErrorMessage(text);
  const wait = readRetrySeconds(headers);
  if (status === 429 || (status === 403 && (wait || /rate limit/i.test(apiMessage)))) {
    const hint = `Try again in ${wait ?? 60} s.`;
    throw new ToolError("The API's rate limit was reached.", { hint });
  }
  if (status === 401 || status === 403) {
    const hint = "Do not retry. The server's operator must check REST_API_TOKEN.";
    throw new ToolError("The API refused this server's token.", { hint });
  }
  if (status === 404) {
    const hint = "Check the repository and the number with search_issues.";
    throw new ToolError("The API has no such item, or the token may not see it.", { hint });
  }
  const hint = HINTS[status];
  if (hint) throw new ToolError(`The API refused the request: ${apiMessage || status}`, { hint });
  throw new Error(`${method ?? "GET"} ${path} gave ${status}.`);
}

const HINTS: Record<number, string> = {
  400: "Correct the arguments.",
  409: "Something else changed it. Read it again, and then retry.",
  410: "Do not retry: it was deleted, or is turned off.",
  422: "Correct the arguments.",
};

/** Returns the API's error message, including its errors for individual fields. */
function readErrorMessage(text: string): string {
  try {
    type FieldError = string | { message?: string; field?: string; code?: string };
    const { message, errors = [] }: { message?: string; errors?: FieldError[] } = JSON.parse(text);
    const details = errors.map((error) =>
      typeof error === "string" ? error : (error.message ?? `${error.field}: ${error.code}`),
    );
    return clip([message, ...details].filter(Boolean).join("; "), 500);
  } catch {
    return "";
  }
}

/** Returns the seconds until the API accepts requests again, if the headers report a rate limit. */
function readRetrySeconds(headers: Headers): number | undefined {
  const after = headers.get("retry-after");
  if (!after && headers.get("x-ratelimit-remaining") !== "0") return undefined;
  if (Number(after) > 0) return Number(after);
  const reset = after ? Date.parse(after) : Number(headers.get("x-ratelimit-reset")) * 1000;
  return reset > Date.now() ? Math.ceil((reset - Date.now()) / 1000) : 60;
}
