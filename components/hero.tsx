import type { ReactNode } from "react";
import { authMode, env, whyShut } from "@/lib/mcp/env";
import type { Server } from "@/lib/mcp/types";
import { isLoopback } from "@/lib/mcp/url";
import { breakable } from "./code";
import { CopyButton } from "./copy-button";
import { Status } from "./status";

const ACCESS = {
  open: "Open to anyone",
  key: "Protected by a key",
  oauth: "Protected by OAuth",
  "key+oauth": "Protected by OAuth or a key",
};

export function Hero({ server, url }: { server: Server; url: string }): ReactNode {
  const shut = whyShut(server);
  return (
    <header>
      <p className="font-mono text-sm text-accent">MCP server · v{server.version}</p>
      <h1 className="mt-3 text-4xl font-semibold tracking-tight sm:text-5xl">
        {server.title ?? server.name}
      </h1>
      <p className="mt-4 max-w-2xl text-lg text-soft sm:text-xl">{server.description}</p>
      <div className="card mt-8 flex items-center justify-between gap-3 py-2.5 pr-2.5 pl-4 shadow-xs">
        <code className="min-w-0 text-[13px] sm:text-lg">{breakable(url)}</code>
        <CopyButton text={url} what="endpoint URL" />
      </div>
      <div className="mt-4 flex flex-wrap gap-2">
        <span className="badge">Streamable HTTP</span>
        <span className="badge">{shut ? "Closed to everyone" : ACCESS[authMode(server)]}</span>
        {!shut && <Status />}
      </div>
      {shut && (
        <p role="alert" className="notice mt-5">
          {shut.message}
        </p>
      )}
      {env().MCP_OAUTH_ISSUER && (
        <p className="notice mt-5">
          Signing in works only with this very URL, and not with another domain of this server.
          {env().VERCEL &&
            !env().NEXT_PUBLIC_APP_URL &&
            " Adding a domain to the project can move it, until NEXT_PUBLIC_APP_URL is set."}
        </p>
      )}
      {env().VERCEL_ENV === "preview" && (
        <p className="notice mt-5">
          This is a preview. The URL shown is production's, while the playground calls this
          deployment.
        </p>
      )}
      {isLoopback(new URL(url).hostname) && (
        <p className="notice mt-5">
          This address works only on this machine. ChatGPT and Claude connectors need a public URL.
        </p>
      )}
    </header>
  );
}
