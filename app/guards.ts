import { builtInGuards, type Guard } from "@/lib/mcp/http";

/** Every request passes these in order. After ours, a guard of yours knows the caller. */
export const guards: Guard[] = [...builtInGuards];
