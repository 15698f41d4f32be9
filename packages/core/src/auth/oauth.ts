import { errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from "jose";
import { configuredOrigin, env } from "../env/index.ts";
import type { Caller } from "../types.ts";
import { findIssuer, type Issuer, IssuerConfigError } from "./issuer.ts";

export type Verdict =
  { caller: Caller } | { problem: string } | { outage: unknown; message: string };

const ALGORITHMS = ["RS", "PS", "ES"].flatMap((kind) => [256, 384, 512].map((bits) => kind + bits));

/** Checks a JWT access token for the endpoint at `path`. */
export async function verifyJwt(token: string, path: string): Promise<Verdict> {
  let issuer: Issuer | undefined;
  let outage: unknown;
  // jose asks for a key only if the token is a well-formed JWT, so a junk token causes no fetch.
  const findKey: JWTVerifyGetKey = async (header, input) => {
    try {
      issuer = await findIssuer();
      return await issuer.keys(header, input);
    } catch (error) {
      const noSuchKey =
        error instanceof errors.JWKSNoMatchingKey ||
        error instanceof errors.JWKSMultipleMatchingKeys;
      if (!noSuchKey) outage = error;
      throw error;
    }
  };

  try {
    const { payload, protectedHeader } = await jwtVerify(token, findKey, {
      algorithms: [...ALGORITHMS, "EdDSA", "Ed25519"],
      requiredClaims: ["exp"],
      clockTolerance: 5,
    });
    if (payload.iss !== issuer?.name) return { problem: "The token is from another issuer." };
    return checkClaims(payload, protectedHeader.typ, audiences(path));
  } catch (error) {
    if (outage instanceof IssuerConfigError) return { outage, message: outage.message };
    const message = "The token could not be checked, because its issuer did not answer. Try again.";
    if (outage) return { outage, message };
    if (error instanceof errors.JWTExpired) return { problem: "The token has expired." };
    if (!(error instanceof errors.JWTClaimValidationFailed)) {
      return { problem: "The token is not a JWT signed by this server's issuer." };
    }
    return { problem: `The token's "${error.claim}" claim is missing or not valid.` };
  }
}

function checkClaims(claims: JWTPayload, type: string | undefined, accepted: string[]): Verdict {
  // Cognito's access tokens have a client ID instead of an audience.
  const tokenAudience = claims.aud ?? (claims.token_use === "access" ? claims.client_id : []);
  // Some clients request a token for the URL as it was typed, such as /mcp?readonly=true.
  const withoutQuery = (url: string): string => url.replace(/^(https?:\/\/[^?]+)\?.*/, "$1");
  const isAccepted = (audience: unknown): boolean =>
    typeof audience === "string" &&
    (accepted.includes(audience) || accepted.includes(withoutQuery(audience)));
  if (![tokenAudience].flat().some(isAccepted)) {
    return { problem: `The token's audience must be ${accepted.join(" or ")}.` };
  }
  if (isIdToken(claims, type)) return { problem: "This is an ID token. Send the access token." };
  if (claims.cnf)
    return {
      problem: "The token is bound to a key, and this server does not support such tokens.",
    };
  if (claims.is_anonymous === true) return { problem: "The token is from an anonymous sign-in." };
  const subject = claims.sub ?? claims.client_id;
  if (typeof subject !== "string" || !subject) return { problem: "The token has no subject." };
  const granted = [claims.scope ?? claims.scp ?? claims.roles ?? []].flat().join(" ");
  const scopes = granted.split(" ").filter(Boolean);
  return { caller: { id: `user:${subject}`, kind: "oauth", scopes, claims } };
}

/**
 * Returns the accepted audiences. They come from the settings, never from a header. They include
 * the advertised endpoint, because that is what clients request a token for.
 */
function audiences(path: string): string[] {
  const { MCP_OAUTH_AUDIENCE: audience } = env();
  const endpoint = configuredOrigin() ? [configuredOrigin() + path] : [];
  if (!audience) return endpoint;
  return /^https?:\/\//.test(audience) ? [...new Set([audience, ...endpoint])] : [audience];
}

/** An ID token proves a sign-in to an app but grants no access. Its audience is the client ID. */
function isIdToken(claims: JWTPayload, type: string | undefined): boolean {
  const typeHints = [claims.token_use, claims.typ, claims.token_type, type];
  if (typeHints.some((hint) => /^id([_-]?token)?(\+jwt)?$/i.test(String(hint)))) return true;
  if (typeHints.some((hint) => /^(access|bearer|(application\/)?at\+jwt)/i.test(String(hint))))
    return false;
  return Boolean(
    claims.at_hash || claims.c_hash || (claims.nonce && !(claims.scope ?? claims.scp)),
  );
}
