import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { AddATool } from "@/components/add-a-tool";
import { Connect } from "@/components/connect";
import { Hero } from "@/components/hero";
import { CatalogueView } from "@/components/playground/catalogue-view";
import { Unlock } from "@/components/playground/unlock";
import { Section } from "@/components/section";
import { publicOrigin } from "@/lib/mcp/env/public-url";
import { choiceOf, factsOf, publicCatalogue } from "@/lib/mcp/page";
import { server } from "@/server";

/** The link preview. */
export async function generateMetadata(): Promise<Metadata> {
  const images = `${publicOrigin(await headers())}/preview.png`;
  return { openGraph: { images }, twitter: { card: "summary_large_image" } };
}

type Props = { searchParams: Promise<Record<string, string | string[] | undefined>> };

export default async function Page({ searchParams }: Props): Promise<ReactNode> {
  const query = Object.entries(await searchParams).flatMap(([name, values = []]) =>
    [values].flat().map((value) => [name, value]),
  );
  const sent = await headers();
  const url = publicOrigin(sent) + server.path;
  const catalogue = await publicCatalogue(server, sent);
  return (
    <main className="mx-auto flex max-w-4xl flex-col gap-16 px-5 py-14 sm:px-8 sm:py-20">
      <Hero server={server} url={url} />
      <Connect
        target={factsOf(server, url)}
        choice={choiceOf(server, new URLSearchParams(query))}
      />
      <Section id="tools" title="Tools" lead="Open one to try it. Calls go to the real endpoint.">
        {catalogue ? <CatalogueView catalogue={catalogue} /> : <Unlock />}
      </Section>
      {process.env.NODE_ENV === "development" && <AddATool />}
    </main>
  );
}
