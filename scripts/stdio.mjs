// This file is plain JavaScript, so that a client can start it with `node` alone, from any folder.
import { fileURLToPath } from "node:url";
import { runStdio } from "@next-mcp-starter/core/stdio";
import { register } from "tsx/esm/api";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
register({ tsconfig: "./tsconfig.json" });
await runStdio(() => import("@/server"));
