import type { ReactNode } from "react";
import { CopyButton } from "./copy-button";
import { Panel } from "./panel";

export function Code({ title, text }: { title: string; text: string }): ReactNode {
  const bar = (
    <>
      <span className="text-soft">{title}</span>
      <CopyButton text={text} what={title} />
    </>
  );
  return (
    <Panel bar={bar}>
      <pre className="whitespace-pre-wrap">{text}</pre>
    </Panel>
  );
}
