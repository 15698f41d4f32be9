// Plain JavaScript, so that a client can start it with `node` alone, from any folder.
import { fileURLToPath } from "node:url";
import { register } from "tsx/esm/api";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
register({ tsconfig: "./tsconfig.json" });
await import("./serve-stdio.js");
