import type { Server } from "@next-mcp-starter/core";
import { Endpoint, Status } from "@next-mcp-starter/core/ui";
import { getServerInfo } from "@next-mcp-starter/core/ui/data";
import type { ReactNode } from "react";

export function Hero({ server, url }: { server: Server; url: string }): ReactNode {
  const info = getServerInfo(server, url);
  return (
    <header>
      <p className="font-mono text-sm text-accent">MCP server · v{info.version}</p>
      <h1 className="mt-3 text-4xl font-semibold tracking-tight sm:text-5xl">{info.title}</h1>
      <p className="mt-4 max-w-2xl text-lg text-soft sm:text-xl">{info.description}</p>
      <Endpoint info={info}>
        <Status />
      </Endpoint>
    </header>
  );
}
