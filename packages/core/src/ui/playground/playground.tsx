import type { ReactNode } from "react";
import type { Catalog } from "../../protocol/catalog.ts";
import { CatalogView } from "./catalog-view.tsx";
import { Unlock } from "./unlock.tsx";

/** A form for each tool, resource and prompt. With no `catalog`, it first asks for a token. */
export function Playground({ catalog }: { catalog?: Catalog }): ReactNode {
  return catalog ? <CatalogView catalog={catalog} /> : <Unlock />;
}
