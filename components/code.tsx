import type { ReactNode } from "react";
import { CopyButton } from "./copy-button";

export function Code({ title, text }: { title: string; text: string }): ReactNode {
  return (
    <div className="min-w-0 rounded-lg border border-line bg-well">
      <div className="flex items-center justify-between gap-3 border-b border-line py-1.5 pr-1.5 pl-4">
        <span className="text-xs font-medium text-soft">{title}</span>
        <CopyButton text={text} what={title} />
      </div>
      <pre className="p-4 text-xs leading-relaxed sm:text-[13px] whitespace-pre-wrap">{text}</pre>
    </div>
  );
}
