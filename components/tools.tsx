import type { ReactNode } from "react";
import type { Catalogue } from "@/lib/mcp/server";
import { CatalogueView } from "./playground/catalogue-view";
import { Unlock } from "./playground/unlock";
import { Section } from "./section";

/** A protected server passes no catalogue: the browser asks for it with a token. */
export function Tools({ catalogue }: { catalogue: Catalogue | undefined }): ReactNode {
  return (
    <Section id="tools" title="Tools" lead="Open one to try it. Calls go to the real endpoint.">
      {catalogue ? <CatalogueView catalogue={catalogue} /> : <Unlock />}
    </Section>
  );
}
