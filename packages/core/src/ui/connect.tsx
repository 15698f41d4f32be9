import { Fragment, type ReactNode } from "react";
import { guideFor } from "../clients/guide.ts";
import { CLIENTS } from "../clients/table.ts";
import type { Client, Target } from "../clients/types.ts";
import { breakable, Code } from "./code.tsx";
import { Tabs } from "./tabs.tsx";
import { ToolFilterForm } from "./tool-filter-form.tsx";
import type { FilterChoice } from "./visitor.ts";

/** The steps and config snippet for each MCP client, with a form for the tool filter. */
export function Connect({ info, filter }: { info: Target; filter?: FilterChoice }): ReactNode {
  const tabs = CLIENTS.map((client) => ({
    id: client.id,
    label: client.label,
    panel: <Guide client={client} target={{ ...info, url: info.url + (filter?.query ?? "") }} />,
  }));
  return (
    <>
      {filter && <ToolFilterForm {...filter} />}
      <Tabs label="MCP clients" tabs={tabs} />
    </>
  );
}

function Guide({ client, target }: { client: Client; target: Target }): ReactNode {
  const { obstacle, steps, snippet, places, link } = guideFor(client, target);
  return (
    <div className="flex flex-col gap-5">
      <div className="flex min-h-9 flex-wrap items-center justify-between gap-3">
        <h3 className="text-lg font-semibold">{client.label}</h3>
        <a href={`#client-${client.id}`} className="link mr-auto">
          Link<span className="sr-only"> to {client.label}</span>
        </a>
        {link && (
          <a href={link} className="button button-primary">
            Add to {client.label}
          </a>
        )}
      </div>
      {obstacle ? (
        <p className="notice">{obstacle}</p>
      ) : (
        <ol className="list-decimal space-y-1.5 pl-5 text-sm marker:text-soft">
          {steps.map((step) => (
            <li key={step} className="pl-1">
              {breakable(step)}
            </li>
          ))}
        </ol>
      )}
      {snippet && <Code title={snippet.kind} text={snippet.text} />}
      {snippet && client.hosted && (
        <p className="text-sm text-soft">
          It calls from its own servers, so the URL must be public.
        </p>
      )}
      {places.length > 0 && (
        <dl className="grid grid-cols-[5rem_1fr] gap-x-3 gap-y-1.5 text-xs">
          {places.map(([where, path]) => (
            <Fragment key={where}>
              <dt className="text-soft">{where}</dt>
              <dd className="min-w-0 font-mono">{breakable(path)}</dd>
            </Fragment>
          ))}
        </dl>
      )}
    </div>
  );
}
