import { z } from "zod";
import { cleanValues, isZone, misspeltAuthVariables, splitList, toOrigin } from "./env-values";
import { isSecure } from "./url";

const origin = z.string().transform(toOrigin).pipe(z.string("must be like https://example.com"));
const list = z.string().transform(splitList);
const key = z
  .string()
  .min(16, "needs keys of 16 characters or more")
  .regex(/^[!-~]+$/, "needs keys of plain ASCII with no spaces, separated by commas");

/** Every setting. Add your own here, and read them with `env()`. */
const settings = z.object({
  NEXT_PUBLIC_APP_URL: origin.optional(),
  MCP_API_KEY: list.pipe(z.array(key).min(1, "is set, but holds no key")).optional(),
  MCP_OAUTH_ISSUER: z
    .string()
    .refine((url) => isSecure(url) && !/[?#]/.test(url), "must be an https:// URL with no query")
    .refine((url) => !url.includes("/.well-known/"), "must be the issuer, not its metadata URL")
    .optional(),
  MCP_OAUTH_AUDIENCE: z.string().min(1, "is blank").optional(),
  MCP_ALLOWED_ORIGINS: list.pipe(z.array(origin.or(z.literal("*")))).default([]),
  MCP_RATE_LIMIT: z
    .string()
    .regex(/^\d{1,12}$/, "must be a whole number of messages a minute, or 0 for no limit")
    .transform(Number)
    .default(600),
  REDIS_URL: z
    .url({ protocol: /^rediss?$/, error: "must be a redis:// or rediss:// URL" })
    .optional(),
  MCP_DIAGNOSTICS: z.stringbool("must be true or false").default(false),
  DEFAULT_TIMEZONE: z.string().refine(isZone, "must be like Europe/Berlin or +05:30").optional(),
  // Vercel sets these.
  VERCEL: z.string().optional(),
  VERCEL_ENV: z.string().optional(),
  VERCEL_PROJECT_PRODUCTION_URL: origin.optional(),
});

type Env = z.output<typeof settings>;

/** Checks the settings. The error names each bad variable, and never shows a value. */
export function readEnv(source: Record<string, string | undefined>): Env {
  const values = cleanValues(source);
  const { data, error } = settings.safeParse(values);
  const problems = [
    ...(error?.issues.map((issue) => `${String(issue.path[0])} ${issue.message}`) ?? []),
    ...misspeltAuthVariables(values),
  ];
  if (data?.MCP_OAUTH_ISSUER && !data.MCP_OAUTH_AUDIENCE && !configuredOrigin(data)) {
    problems.push("MCP_OAUTH_ISSUER needs NEXT_PUBLIC_APP_URL or MCP_OAUTH_AUDIENCE as well");
  }
  if (data?.MCP_OAUTH_AUDIENCE && !data.MCP_OAUTH_ISSUER) {
    problems.push("MCP_OAUTH_AUDIENCE protects nothing without MCP_OAUTH_ISSUER");
  }
  if (data && problems.length === 0) return data;
  throw new Error(`Bad settings: ${[...new Set(problems)].join("; ")}.`);
}

let current: Env | undefined;

/** The settings, read at run time. Next would fix `process.env.NEXT_PUBLIC_…` at build time. */
export function env(): Env {
  current ??= readEnv(process.env);
  return current;
}

export function configuredOrigin(from: Env = env()): string | undefined {
  return from.NEXT_PUBLIC_APP_URL ?? from.VERCEL_PROJECT_PRODUCTION_URL;
}

export function authMode(): "open" | "key" | "oauth" | "key+oauth" {
  const { MCP_API_KEY, MCP_OAUTH_ISSUER } = env();
  if (MCP_OAUTH_ISSUER) return MCP_API_KEY ? "key+oauth" : "oauth";
  return MCP_API_KEY ? "key" : "open";
}
