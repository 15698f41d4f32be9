/** The JSON-RPC messages of a response as they arrive, whether it is JSON or an event stream. */
export async function* readMessages<T>(response: Response): AsyncGenerator<T> {
  if (!response.body || !response.headers.get("content-type")?.includes("text/event-stream")) {
    yield (await response.json()) as T;
    return;
  }
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let partial = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? "";
    // The SDK writes each message on one line.
    for (const line of lines) if (line.startsWith("data: ")) yield JSON.parse(line.slice(6)) as T;
  }
}
