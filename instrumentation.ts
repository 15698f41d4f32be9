/** Next calls this once at start-up: a bad setting stops the server before it serves anything. */
export async function register(): Promise<void> {
  if (process.env.NEXT_RUNTIME !== "nodejs") return;
  const { checkSettings } = await import("./lib/mcp/env/start-up");
  checkSettings();
}
