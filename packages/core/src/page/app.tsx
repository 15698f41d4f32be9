// The page in the browser, made of the template's own components.
import { createRoot } from "react-dom/client";
import { Banner } from "@/components/banner";
import { Connect } from "@/components/connect";
import { CatalogueView } from "@/components/playground/catalogue-view";
import { Unlock } from "@/components/playground/unlock";
import { Section } from "@/components/section";
import type { Choice, Facts } from "@/lib/mcp/page";
import type { Catalogue } from "@/lib/mcp/protocol/catalogue";

const { facts, catalogue, choice }: { facts: Facts; choice: Choice; catalogue?: Catalogue } =
  JSON.parse(document.getElementById("data")?.textContent ?? "");

createRoot(document.getElementById("page") as HTMLElement).render(
  <main className="mx-auto flex max-w-4xl flex-col gap-16 px-5 py-14 sm:px-8 sm:py-20">
    <Banner facts={facts} />
    <Connect target={facts} choice={choice} />
    <Section id="tools" title="Tools" lead="Open one to try it. Calls go to the real endpoint.">
      {catalogue ? <CatalogueView catalogue={catalogue} /> : <Unlock />}
    </Section>
  </main>,
);
