import { execFileSync } from "node:child_process";
import type { NextConfig } from "next";
import { builderPath } from "./paths.ts";

export type ConfigFunction = (phase: string, context: never) => NextConfig | Promise<NextConfig>;

/** Wraps your Next config, so that `next build` builds the views first. */
export function withViews(
  own: NextConfig | ConfigFunction,
): (phase: string, context: never) => Promise<NextConfig> {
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
