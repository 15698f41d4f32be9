import type { ReactNode } from "react";
import type { Facts } from "@/lib/mcp/page";
import { breakable } from "./code";
import { CopyButton } from "./copy-button";

/** The top of the page. `children` are more badges. */
export function Banner({ facts, children }: { facts: Facts; children?: ReactNode }): ReactNode {
  const { version, title, description, url, access, notices } = facts;
  return (
    <header>
      <p className="font-mono text-sm text-accent">MCP server · v{version}</p>
      <h1 className="mt-3 text-4xl font-semibold tracking-tight sm:text-5xl">{title}</h1>
      <p className="mt-4 max-w-2xl text-lg text-soft sm:text-xl">{description}</p>
      <div className="card mt-8 flex items-center justify-between gap-3 py-2.5 pr-2.5 pl-4 shadow-xs">
        <code className="min-w-0 text-[13px] sm:text-lg">{breakable(url)}</code>
        <CopyButton text={url} what="endpoint URL" />
      </div>
      <div className="mt-4 flex flex-wrap gap-2">
        <span className="badge">Streamable HTTP</span>
        <span className="badge">{access}</span>
        {children}
      </div>
      {notices.map((notice) => (
        <p key={notice} className="notice mt-5">
          {notice}
        </p>
      ))}
    </header>
  );
}
