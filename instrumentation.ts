/** Next calls this once at startup, so an invalid setting stops the server before it serves. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME !== "nodejs") return;
  const { checkSettings } = await import("@next-mcp-starter/core/instrumentation");
  checkSettings();
}
