import { checkResourceAllowed } from "@modelcontextprotocol/client";
import { isSecure, issuerMetadataUrls } from "../url.ts";

export const SIGN_IN_AVAILABLE = "OAuth sign-in is available at";

/**
 * Follows a 401's challenge as a client would, up to the sign-in page, and describes what would
 * block the client. It sends none of the caller's headers. Without `endpoint`, any advertised
 * resource URL is accepted.
 */
export async function walkOAuthPath(metadataUrl: string, endpoint?: URL): Promise<string> {
  const blocked = (why: string): string => `A client could not sign in. ${why}`;
  const resource = await getJson(metadataUrl);
  const issuer = resource?.authorization_servers?.[0];
  if (!resource || !URL.canParse(String(resource.resource)) || !isSecure(String(issuer))) {
    const cause = await obstacleAt(metadataUrl);
    return blocked(cause ?? `${metadataUrl} gives no resource metadata with an https issuer.`);
  }
  if (
    endpoint &&
    !checkResourceAllowed({ requestedResource: endpoint, configuredResource: resource.resource })
  ) {
    return blocked(
      `The only URL that works with OAuth is ${resource.resource}. Use that, or set NEXT_PUBLIC_APP_URL to this origin. On Vercel, adding a shorter domain changes that URL.`,
    );
  }
  for (const url of issuerMetadataUrls(issuer)) {
    const found = await getJson(url);
    if (!found?.issuer) continue;
    if (found.issuer !== issuer) {
      return blocked(`The issuer is advertised as ${issuer}, but names itself ${found.issuer}.`);
    }
    if (!found.authorization_endpoint || !found.token_endpoint) {
      return blocked(`${url} names no authorization or token endpoint.`);
    }
    const notes = [
      !found.code_challenge_methods_supported?.includes("S256") &&
        "It does not list PKCE with S256, so strict clients will refuse to sign in.",
      !(found.registration_endpoint || found.client_id_metadata_document_supported) &&
        "It does not support automatic client registration, so each client needs a client id from you.",
    ];
    return [`${SIGN_IN_AVAILABLE} ${issuer}.`, ...notes.filter(Boolean)].join(" ");
  }
  const [firstUrl = ""] = issuerMetadataUrls(issuer);
  const cause = await obstacleAt(firstUrl);
  return blocked(cause ?? `The issuer ${issuer} publishes no metadata, or did not answer.`);
}

/** Describes a login or redirect that blocks a URL that must be public. */
async function obstacleAt(url: string): Promise<string | undefined> {
  if (!isSecure(url)) return undefined;
  const options = { redirect: "manual", signal: AbortSignal.timeout(5000) } as const;
  const { status = 0 } = (await fetch(url, options).catch(() => undefined)) ?? {};
  if (!(status >= 300 && status < 400) && status !== 401) return undefined;
  return `A login or a redirect blocks ${url} (${status}). Let that exact path through your middleware or gateway.`;
}

// biome-ignore lint/suspicious/noExplicitAny: another server's JSON, checked where it is used.
async function getJson(url: string): Promise<Record<string, any> | undefined> {
  if (!isSecure(url)) return undefined;
  return fetch(url, { signal: AbortSignal.timeout(5000) })
    .then((response) => (response.ok ? response.json() : undefined))
    .catch(() => undefined);
}
