import { builtInGuards, type Guard } from "@next-mcp-starter/core/http";

/** Every request passes these in order. A guard after the built-in ones knows who is calling. */
export const guards: Guard[] = [...builtInGuards];
