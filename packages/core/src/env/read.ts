import { ToolError } from "../call/errors.ts";
import { readUrl } from "../url.ts";
import { ACCESS_SETTINGS, OTHER_SETTINGS } from "./settings.ts";
import { cleanValues } from "./values.ts";

const SETTINGS = { ...ACCESS_SETTINGS, ...OTHER_SETTINGS };

export const DEFAULTS = {
  MCP_ALLOWED_ORIGINS: [] as string[],
  MCP_RATE_LIMIT: 600,
  MCP_DIAGNOSTICS: false,
};

export type Settings = typeof DEFAULTS & {
  [K in keyof typeof SETTINGS]?: ReturnType<(typeof SETTINGS)[K]>;
} & {
  /** Set if the Redis URL is invalid. Reading `REDIS_URL` then throws. */
  hasBadRedis?: true;
};

/** Validates the settings. Errors and warnings name each invalid variable, but never its value. */
export function readEnv(
  source: Record<string, string | undefined>,
  warn: (message: string) => void = () => {},
): Settings {
  const values = cleanValues(source);
  if (values.MCP_REDIS_URL) delete values.REDIS_URL;
  const settings: Settings = { ...DEFAULTS };
  const problems: string[] = [];
  for (const [name, read] of Object.entries(SETTINGS)) {
    try {
      if (values[name] !== undefined) Object.assign(settings, { [name]: read(values[name]) });
    } catch (error) {
      const problem = `${name} ${(error as Error).message}`;
      // With OAuth, the app's URL is the audience that tokens must name.
      const isAudience = name === "NEXT_PUBLIC_APP_URL" && values.MCP_OAUTH_ISSUER;
      if (name in ACCESS_SETTINGS || isAudience) problems.push(problem);
      else warn(`${problem}. It is not used.`);
      if (name.endsWith("REDIS_URL")) disableRedis(settings, problem);
    }
  }
  if (settings.MCP_REDIS_URL) settings.REDIS_URL = settings.MCP_REDIS_URL;

  const { MCP_OAUTH_ISSUER: issuer, MCP_OAUTH_AUDIENCE: audience, MCP_OAUTH_SCOPES } = settings;
  if (issuer && !audience && !originOf(settings)) {
    problems.push("MCP_OAUTH_ISSUER needs NEXT_PUBLIC_APP_URL or MCP_OAUTH_AUDIENCE as well");
  }
  for (const name of ["MCP_OAUTH_AUDIENCE", "MCP_OAUTH_SCOPES"] as const) {
    if (settings[name] && values.MCP_OAUTH_ISSUER === undefined) {
      problems.push(`${name} protects nothing without MCP_OAUTH_ISSUER`);
    }
  }
  if (problems.length > 0) throw new Error(problems.join("; "));

  if (audience && !/^https?:\/\//.test(audience) && !MCP_OAUTH_SCOPES) {
    warn(
      "MCP_OAUTH_AUDIENCE is not a URL, so tokens that were granted no access may also have this audience. Set MCP_OAUTH_SCOPES to refuse them.",
    );
  }
  if ((readUrl(values.NEXT_PUBLIC_APP_URL ?? "")?.pathname ?? "/") !== "/") {
    warn(
      "NEXT_PUBLIC_APP_URL has a path, which is ignored. To move the endpoint, set `path` in defineServer.",
    );
  }
  return settings;
}

export function originOf(settings: Settings): string | undefined {
  return settings.NEXT_PUBLIC_APP_URL ?? settings.VERCEL_PROJECT_PRODUCTION_URL;
}

/**
 * Makes reading `REDIS_URL` throw. If it were only unset, a store would fall back to files, and its
 * data would be split between files and Redis.
 */
function disableRedis(settings: Settings, problem: string): void {
  settings.hasBadRedis = true;
  Object.defineProperty(settings, "REDIS_URL", {
    get() {
      throw new ToolError(`The server cannot use Redis: ${problem}.`, {
        hint: "The server's operator must correct that setting, or set MCP_REDIS_URL for this server.",
      });
    },
  });
}
