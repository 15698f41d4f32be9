import { authMode, env } from "./env";
import { log } from "./log";

export function checkSettings(): void {
  try {
    env();
  } catch (error) {
    log("error", { message: (error as Error).message });
    process.exit(1);
  }
  if (authMode() === "open" && process.env.NODE_ENV === "production") {
    log("warn", {
      message: "This server is open to anyone. Set MCP_API_KEY or MCP_OAUTH_ISSUER to protect it.",
    });
  }
}
