"use client";

import type { Tool } from "@modelcontextprotocol/server";
import { type ReactNode, useEffect } from "react";
import type { Catalog } from "../../protocol/catalog.ts";
import { breakable } from "../code.tsx";
import { CallForm } from "./call-form.tsx";
import { type Entry, entriesOf } from "./entries.ts";

export function CatalogView({ catalog, token }: { catalog: Catalog; token?: string }): ReactNode {
  useEffect(() => {
    function openLinked(): void {
      const linked = document.getElementById(location.hash.slice(1));
      if (!(linked instanceof HTMLDetailsElement)) return;
      linked.open = true;
      linked.scrollIntoView();
    }
    openLinked();
    addEventListener("hashchange", openLinked);
    return () => removeEventListener("hashchange", openLinked);
  }, []);
  const groups = Object.entries(entriesOf(catalog)).filter(([, entries]) => entries.length > 0);
  return (
    <div className="flex flex-col gap-8">
      {catalog.tools.length === 0 && (
        <p className="card p-4 text-soft">This server has no tools yet.</p>
      )}
      {groups.map(([title, entries]) => (
        <div key={title}>
          {title !== "Tools" && <h3 className="mb-3 text-lg font-semibold">{title}</h3>}
          <div className="card divide-y divide-line">
            {entries.map((entry) => (
              <details key={entry.id} id={entry.id} className="group/entry scroll-mt-4">
                <Summary {...entry} />
                <CallForm entry={entry} tools={catalog.tools} token={token} />
              </details>
            ))}
          </div>
        </div>
      ))}
    </div>
  );
}

function Summary({ name, description, tool, view }: Entry): ReactNode {
  return (
    <summary className="flex cursor-pointer list-none items-center gap-4 rounded-xl p-4 sm:px-6 [&::-webkit-details-marker]:hidden">
      <span className="min-w-0 flex-1">
        <span className="flex flex-wrap items-center gap-2">
          <code className="mr-1 min-w-0 text-[15px] font-semibold">{breakable(name)}</code>
          {tool && <Hints {...tool.annotations} />}
          {view && <span className="badge text-accent">Has a view</span>}
        </span>
        <span className="mt-1.5 block text-sm text-soft">{description}</span>
      </span>
      <span className="mr-1 size-2 shrink-0 -rotate-45 border-r-2 border-b-2 border-field transition-transform group-open/entry:rotate-45" />
    </summary>
  );
}

function Hints({
  readOnlyHint,
  destructiveHint,
  openWorldHint,
}: NonNullable<Tool["annotations"]>): ReactNode {
  return (
    <>
      <span className={readOnlyHint ? "badge" : "badge text-warn"}>
        {readOnlyHint ? "Read-only" : "Makes changes"}
      </span>
      {destructiveHint && <span className="badge text-bad">May destroy data</span>}
      {openWorldHint && <span className="badge">May use external systems</span>}
    </>
  );
}
