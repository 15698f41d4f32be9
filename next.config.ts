import { existsSync, readFileSync } from "node:fs";
import type { NextConfig } from "next";

// Windows PowerShell saves UTF-16, which Next reads as an empty file. A key in it would be
// ignored, and the server would stand open.
for (const mode of ["", ".development", ".production"]) {
  for (const file of [`.env${mode}`, `.env${mode}.local`]) {
    if (existsSync(file) && readFileSync(file).includes(0)) {
      throw new Error(`${file} is saved as UTF-16, which cannot be read. Save it as UTF-8.`);
    }
  }
}

const config: NextConfig = {
  // Clients drop the body or the token on a redirect, so /mcp/ is served as it is.
  skipTrailingSlashRedirect: true,
  poweredByHeader: false,
  // With this or `agentUpgrade` on, `next dev` writes into AGENTS.md.
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    // The first call need not wait for the landing page's code to load.
    preloadEntriesOnStart: false,
  },
};

export default config;
