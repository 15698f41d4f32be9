import { runConnect } from "@next-mcp-starter/core/connect";

await runConnect(() => import("@/server"), new URL("..", import.meta.url));
