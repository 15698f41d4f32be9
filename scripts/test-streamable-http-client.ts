import { runSmokeTest } from "@next-mcp-starter/core/smoke";

await runSmokeTest(() => import("@/server"));
