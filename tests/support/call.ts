/** Calls a tool as a client would, with no server. Gives its object or text, or throws its error. */
export async function call(
  tool,
  args,
  { signal = new AbortController().signal, sdk = undefined } = {},
) {
  let crash: unknown;
  const visit = {
    caller: { id: "local", kind: "anonymous", scopes: [] },
    headers: new Headers(),
    requestId: "test",
    report(_outcome, cause) {
      crash = cause;
    },
  };
  try {
    const result = await tool.call(args, { visit, signal, sdk });
    return result.structuredContent ?? result.content[0].text;
  } catch (failure) {
    throw crash ?? Object.assign(new Error(failure.text), { code: failure.code });
  }
}
