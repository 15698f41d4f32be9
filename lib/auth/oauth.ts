import { createRemoteJWKSet, errors, type JWTVerifyGetKey, jwtVerify } from "jose";
import { configuredOrigin, env } from "../env";
import type { Caller } from "../mcp/context";
import { isSecure } from "../url";

type Verdict = { caller: Caller } | { problem: string } | { outage: unknown };
type Issuer = { name: string; keys: JWTVerifyGetKey };

const TIMEOUT_MS = 4000;
const ALGORITHMS = ["RS", "PS", "ES"].flatMap((kind) => [256, 384, 512].map((bits) => kind + bits));

let discovery: Promise<Issuer> | undefined;

/** Checks a JWT access token. The audience comes from the settings, never from a header. */
export async function verifyToken(token: string): Promise<Verdict> {
  const audience = env().MCP_OAUTH_AUDIENCE ?? `${configuredOrigin()}/mcp`;
  let issuer: Issuer | undefined;
  let outage: unknown;
  // jose asks for a key only once the token has the form of a JWT, so junk costs no fetch.
  const findKey: JWTVerifyGetKey = async (header, input) => {
    try {
      discovery ??= discover(env().MCP_OAUTH_ISSUER ?? "");
      issuer = await discovery;
      return await issuer.keys(header, input);
    } catch (error) {
      if (!issuer) discovery = undefined;
      const noSuchKey =
        error instanceof errors.JWKSNoMatchingKey ||
        error instanceof errors.JWKSMultipleMatchingKeys;
      if (!noSuchKey) outage = error;
      throw error;
    }
  };

  try {
    const { payload: claims } = await jwtVerify(token, findKey, {
      audience,
      algorithms: [...ALGORITHMS, "EdDSA", "Ed25519"],
      requiredClaims: ["exp"],
      clockTolerance: 5,
    });
    if (claims.iss !== issuer?.name) return { problem: "The token is from another issuer." };
    const subject = claims.sub ?? claims.client_id;
    if (typeof subject !== "string" || !subject) return { problem: "The token names no subject." };
    const granted = [claims.scope ?? claims.scp ?? []].flat().join(" ");
    const scopes = granted.split(" ").filter(Boolean);
    return { caller: { id: `user:${subject}`, kind: "oauth", scopes, claims } };
  } catch (error) {
    if (outage) return { outage };
    if (error instanceof errors.JWTExpired) return { problem: "The token has expired." };
    if (!(error instanceof errors.JWTClaimValidationFailed)) {
      return { problem: "The token is not a JWT signed by this server's issuer." };
    }
    if (error.claim === "aud") return { problem: `The token's audience must be ${audience}.` };
    return { problem: `The token's "${error.claim}" claim is missing or not valid.` };
  }
}

/** Tries RFC 8414, then the two places that OpenID providers use. */
async function discover(configured: string): Promise<Issuer> {
  const bare = (url: string): string => url.replace(/\/$/, "");
  const { origin, pathname } = new URL(configured);
  const path = bare(pathname);
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  for (const url of new Set([
    `${origin}/.well-known/oauth-authorization-server${path}`,
    `${origin}/.well-known/openid-configuration${path}`,
    `${origin}${path}/.well-known/openid-configuration`,
  ])) {
    const response = await fetch(url, { signal, redirect: "manual", cache: "no-store" });
    const metadata = await response.json().catch(() => undefined);
    if (!response.ok || typeof metadata?.jwks_uri !== "string") continue;
    if (bare(String(metadata.issuer)) !== origin + path || !isSecure(metadata.jwks_uri)) continue;
    // An unknown key id refetches the keys, which follows rotation, but not more often than this.
    const options = { cooldownDuration: 5000, timeoutDuration: TIMEOUT_MS };
    return { name: metadata.issuer, keys: createRemoteJWKSet(new URL(metadata.jwks_uri), options) };
  }
  throw new Error("MCP_OAUTH_ISSUER publishes no metadata with that issuer and an https jwks_uri.");
}
