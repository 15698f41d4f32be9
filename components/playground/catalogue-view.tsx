import type { ReactNode } from "react";
import type { Catalogue } from "@/lib/mcp/server";
import { ToolForm } from "./tool-form";

export function CatalogueView({
  catalogue,
  token,
}: {
  catalogue: Catalogue;
  token?: string;
}): ReactNode {
  const { tools, resources, resourceTemplates, prompts } = catalogue;
  const resourceRows = [
    ...resources.map(({ uri, description }) => ({ name: uri, description })),
    ...resourceTemplates.map(({ uriTemplate, description }) => ({
      name: uriTemplate,
      description,
    })),
  ];
  const promptRows = prompts.map(({ name, description, arguments: args = [] }) => ({
    name: `${name}(${args.map((arg) => arg.name + (arg.required ? "" : "?")).join(", ")})`,
    description,
  }));
  return (
    <div className="flex flex-col gap-8">
      <div className="card divide-y divide-line">
        {tools.length === 0 && <p className="p-4 text-soft">This server has no tools yet.</p>}
        {tools.map((tool) => (
          <details key={tool.name} id={`tool-${tool.name}`} className="group/tool">
            <summary className="flex cursor-pointer list-none items-center gap-4 rounded-xl p-4 sm:px-6 [&::-webkit-details-marker]:hidden">
              <span className="min-w-0 flex-1">
                <span className="flex flex-wrap items-center gap-2">
                  <code className="mr-1 text-[15px] font-semibold">{tool.name}</code>
                  <Hints {...tool.annotations} />
                </span>
                <span className="mt-1.5 block text-sm text-soft">{tool.description}</span>
              </span>
              <span className="mr-1 size-2 shrink-0 -rotate-45 border-r-2 border-b-2 border-field transition-transform group-open/tool:rotate-45" />
            </summary>
            <ToolForm tool={tool} token={token} />
          </details>
        ))}
      </div>
      <List title="Resources" rows={resourceRows} />
      <List title="Prompts" rows={promptRows} />
    </div>
  );
}

function Hints({
  readOnlyHint,
  destructiveHint,
  openWorldHint,
}: NonNullable<Catalogue["tools"][number]["annotations"]>): ReactNode {
  return (
    <>
      {readOnlyHint ? (
        <span className="badge">Read-only</span>
      ) : (
        <span className="badge text-warn">Makes changes</span>
      )}
      {destructiveHint && <span className="badge text-bad">May destroy data</span>}
      {openWorldHint && <span className="badge">May reach outside</span>}
    </>
  );
}

function List({
  title,
  rows,
}: {
  title: string;
  rows: { name: string; description?: string }[];
}): ReactNode {
  if (rows.length === 0) return null;
  return (
    <div>
      <h3 className="mb-3 text-lg font-semibold">{title}</h3>
      <ul className="card divide-y divide-line">
        {rows.map(({ name, description }) => (
          <li key={name} className="p-4 sm:px-6">
            <code className="text-[15px] font-semibold">{name}</code>
            <p className="mt-1.5 text-sm text-soft">{description}</p>
          </li>
        ))}
      </ul>
    </div>
  );
}
