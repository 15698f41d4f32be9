import { createRemoteJWKSet, type JWTVerifyGetKey } from "jose";
import { env } from "../env/index.ts";
import { isSecure, issuerMetadataUrls } from "../url.ts";

export interface Issuer {
  /**
   * The issuer's own spelling of its URL, which may differ from the setting by a trailing slash.
   */
  name: string;
  keys: JWTVerifyGetKey;
}

/**
 * A misconfigured issuer. The message is safe to show to the caller, and retrying will not help.
 */
export class IssuerConfigError extends Error {}

const TIMEOUT_MS = 4000;

let discovery: Promise<Issuer> | undefined;

export function findIssuer(): Promise<Issuer> {
  discovery ??= discover(env().MCP_OAUTH_ISSUER ?? "").catch((error) => {
    discovery = undefined;
    throw error;
  });
  return discovery;
}

async function discover(configured: string): Promise<Issuer> {
  const trimSlash = (url: string): string => url.replace(/\/$/, "");
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  for (const url of issuerMetadataUrls(configured)) {
    const response = await fetch(url, { signal, redirect: "manual", cache: "no-store" });
    const metadata = await response.json().catch(() => undefined);
    if (!response.ok || typeof metadata?.jwks_uri !== "string") continue;
    const name = String(metadata.issuer);
    if (/\{tenant_?id\}/i.test(name)) {
      throw new IssuerConfigError(
        "MCP_OAUTH_ISSUER is shared by all tenants. Set it to one tenant's issuer, with the tenant's id in its path.",
      );
    }
    if (trimSlash(name) !== trimSlash(new URL(configured).href) || !isSecure(metadata.jwks_uri))
      continue;
    // An unknown key ID refetches the keys, to follow key rotation. The cooldown limits how often.
    const options = { cooldownDuration: 5000, timeoutDuration: TIMEOUT_MS };
    return { name, keys: createRemoteJWKSet(new URL(metadata.jwks_uri), options) };
  }
  throw new Error("MCP_OAUTH_ISSUER publishes no metadata with that issuer and an https jwks_uri.");
}
