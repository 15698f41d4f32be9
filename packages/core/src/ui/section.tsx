import type { ReactNode } from "react";

interface Props {
  id: string;
  title: string;
  lead: string;
  children: ReactNode;
}

/** A page section with a heading and a lead paragraph. `id` is the anchor for links to it. */
export function Section({ id, title, lead, children }: Props): ReactNode {
  return (
    <section id={id} aria-labelledby={`${id}-title`} className="scroll-mt-8">
      <h2 id={`${id}-title`} className="text-2xl font-semibold tracking-tight">
        {title}
      </h2>
      <p className="mt-1.5 mb-6 text-soft">{lead}</p>
      {children}
    </section>
  );
}
