import { execFileSync } from "node:child_process";
import { builderPath } from "./places.mjs";

/** @typedef {import("next").NextConfig} NextConfig */

/**
 * Wraps your next.config, so that `next build` builds the views first.
 * @param {NextConfig | ((phase: string, context: never) => NextConfig | Promise<NextConfig>)} own
 * @returns {(phase: string, context: never) => Promise<NextConfig>}
 */
export function withViews(own) {
  return async (phase, context) => {
    const config = typeof own === "function" ? await own(phase, context) : own;
    if (phase !== "phase-production-build") return config;
    // Next reads its config more than once in a build, and the views are built only the first time.
    process.env.MCP_VIEWS ??= execFileSync(process.execPath, [builderPath()], {
      encoding: "utf8",
      stdio: ["ignore", "pipe", "inherit"],
    });
    // Next does not trace the files that a package reads.
    const traced = config.outputFileTracingIncludes ?? {};
    return {
      ...config,
      env: { ...config.env, MCP_VIEWS: process.env.MCP_VIEWS },
      outputFileTracingIncludes: {
        ...traced,
        "/*": [...(traced["/*"] ?? []), ".views/all.json.br"],
      },
    };
  };
}
