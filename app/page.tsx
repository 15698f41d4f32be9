import { headers } from "next/headers";
import type { ReactNode } from "react";
import { AddATool } from "@/components/add-a-tool";
import { Connect } from "@/components/connect";
import { Hero } from "@/components/hero";
import { Tools } from "@/components/tools";
import { authMode } from "@/lib/env";
import { publicOrigin } from "@/lib/http/public-url";
import { server } from "@/server";

export default async function Page(): Promise<ReactNode> {
  const url = `${publicOrigin(await headers())}/mcp`;
  const mode = authMode();
  // With both on, show OAuth: every client can use it, and not every one can send a key.
  const auth = mode === "key+oauth" ? "oauth" : mode;
  return (
    <main className="mx-auto flex max-w-4xl flex-col gap-16 px-5 py-14 sm:px-8 sm:py-20">
      <Hero server={server} url={url} />
      <Connect target={{ name: server.name, url, auth }} />
      <Tools catalogue={auth === "open" ? server.catalogue : undefined} />
      <AddATool />
    </main>
  );
}
