import type { Metadata } from "next";
import type { ReactNode } from "react";
import { server } from "@/server";
import "./globals.css";

export const metadata: Metadata = {
  title: `${server.name} · MCP server`,
  description: server.description,
};

export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en">
      <body className="bg-page text-ink antialiased wrap-anywhere">{children}</body>
    </html>
  );
}
