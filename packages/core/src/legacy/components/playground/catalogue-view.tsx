import type { ReactNode } from "react";
import type { Catalog } from "../../../protocol/catalog.ts";
import { CatalogView } from "../../../ui/playground/catalog-view.tsx";

/** @deprecated Use `Playground` from `@next-mcp-starter/core/ui`. */
export function CatalogueView({
  catalogue,
  token,
}: {
  catalogue: Catalog;
  token?: string;
}): ReactNode {
  return <CatalogView catalog={catalogue} token={token} />;
}
