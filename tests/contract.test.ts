import { testEveryTool } from "@next-mcp-starter/core/testing";

// To run the examples as one of your users, export a `caller` from tests/caller.ts.
const [caller] = Object.values(import.meta.glob("./caller.ts", { eager: true, import: "caller" }));

// Checks every tool in server/index.ts against its schemas and examples, through both official clients.
await testEveryTool(async () => ({
  server: (await import("@/server")).server,
  guards: (await import("@/app/guards")).guards,
  caller,
}));
