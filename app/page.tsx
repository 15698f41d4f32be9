import { Connect, Playground, Section } from "@next-mcp-starter/core/ui";
import { getPageData, publicOrigin } from "@next-mcp-starter/core/ui/data";
import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { AddATool } from "@/components/add-a-tool";
import { Hero } from "@/components/hero";
import { server } from "@/server";

/** Sets the metadata for link previews. */
export async function generateMetadata(): Promise<Metadata> {
  const images = `${publicOrigin(await headers())}/preview.png`;
  return { openGraph: { images }, twitter: { card: "summary_large_image" } };
}

type Props = { searchParams: Promise<Record<string, string | string[] | undefined>> };

export default async function Page({ searchParams }: Props): Promise<ReactNode> {
  const { info, filter, catalog } = await getPageData(server, await headers(), await searchParams);
  return (
    <main className="mx-auto flex max-w-4xl flex-col gap-16 px-5 py-14 sm:px-8 sm:py-20">
      <Hero server={server} url={info.url} />
      <Section
        id="connect"
        title="Connect"
        lead="Choose your client. Each snippet already has this server's URL."
      >
        <Connect info={info} filter={filter} />
      </Section>
      <Section id="tools" title="Tools" lead="Open one to try it. Calls go to the real endpoint.">
        <Playground catalog={catalog} />
      </Section>
      {process.env.NODE_ENV === "development" && <AddATool />}
    </main>
  );
}
