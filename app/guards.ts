import { builtInGuards, type Guard } from "@next-mcp-starter/core/http";

/** These guards run in order on every request. Guards after the built-in ones can read the caller. */
export const guards: Guard[] = [...builtInGuards];
