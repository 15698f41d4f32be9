import type { Metadata } from "next";
import type { ReactNode } from "react";
import { server } from "@/server";
import "./globals.css";

export const metadata: Metadata = {
  title: `${server.title ?? server.name} · MCP server`,
  description: server.description,
  icons: { icon: ["/favicon.ico", "/icon.png"], apple: "/icon.png" },
  // The playground reads the endpoint's path from this tag.
  other: { "mcp-path": server.path },
};

export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body className="bg-page text-ink antialiased wrap-break-word">{children}</body>
    </html>
  );
}
