import type { ReactNode } from "react";
import type { Target } from "../../clients/types.ts";
import { Section, Connect as Steps } from "../../ui/index.ts";
import type { FilterChoice } from "../../ui/visitor.ts";

/** @deprecated Use `Connect` inside a `Section`, both from `@next-mcp-starter/core/ui`. */
export function Connect({ target, choice }: { target: Target; choice?: FilterChoice }): ReactNode {
  const lead = "Choose your client. Each snippet already has this server's URL.";
  return (
    <Section id="connect" title="Connect" lead={lead}>
      <Steps info={target} filter={choice} />
    </Section>
  );
}
