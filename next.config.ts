import { withMcp } from "@next-mcp-starter/core/config";

// withMcp adds security headers and JSON 404s for MCP clients, and builds your views.
export default withMcp({
  poweredByHeader: false,
  // With either of these on, `next dev` writes into AGENTS.md.
  agentRules: false,
  experimental: { agentUpgrade: false },
});
