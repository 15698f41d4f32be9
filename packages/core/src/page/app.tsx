// The browser entry point of the page that `withPage` serves.
import { createRoot } from "react-dom/client";
import type { PageData } from "../ui/data.ts";
import { Connect, Endpoint, Playground, Section } from "../ui/index.ts";

const { info, filter, catalog }: PageData = JSON.parse(
  document.getElementById("data")?.textContent ?? "",
);

createRoot(document.getElementById("page") as HTMLElement).render(
  <main className="mx-auto flex max-w-4xl flex-col gap-16 px-5 py-14 sm:px-8 sm:py-20">
    <header>
      <p className="font-mono text-sm text-accent">MCP server · v{info.version}</p>
      <h1 className="mt-3 text-4xl font-semibold tracking-tight sm:text-5xl">{info.title}</h1>
      <p className="mt-4 max-w-2xl text-lg text-soft sm:text-xl">{info.description}</p>
      <Endpoint info={info} />
    </header>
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
  </main>,
);
