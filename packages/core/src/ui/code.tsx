import { Fragment, type ReactNode } from "react";
import { CopyButton } from "./copy-button.tsx";

/** A box of code or output, under a bar with its title and one button. */
export function Panel({ bar, children }: { bar: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="min-w-0 rounded-lg border border-line bg-well">
      <div className="flex items-center justify-between gap-3 border-b border-line py-1.5 pr-1.5 pl-4 text-xs font-medium">
        {bar}
      </div>
      <div className="p-4 font-mono text-xs leading-relaxed whitespace-pre-wrap sm:text-[13px]">
        {children}
      </div>
    </div>
  );
}

/** A highlighted code block with a title and a copy button. */
export function Code({ title, text }: { title: string; text: string }): ReactNode {
  const bar = (
    <>
      <span className="text-soft">{title}</span>
      <CopyButton text={text} what={title} />
    </>
  );
  return (
    <Panel bar={bar}>
      <pre className="whitespace-pre-wrap">{highlight(text)}</pre>
    </Panel>
  );
}

const TOKEN =
  /("[^"\\\n]*(?:\\.[^"\\\n]*)*":?|'[^'\n]*'|`[^`]*`|(?<![\w./:-])(?:--?[a-z][\w-]*|-?\d[\d.]*|true|false|null|import|from|export|const)(?![\w/-]))/;

/** Highlights JSON, TypeScript and shell. It returns elements, so no text is parsed as HTML. */
export function highlight(text: string): ReactNode {
  if (text.length > 50_000) return text;
  return text.split(TOKEN).map((part, index) => {
    const style = !/^["'`]/.test(part)
      ? "text-warn"
      : part.endsWith(":")
        ? "text-key"
        : "text-accent";
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: parts have no ids, and never move.
      <span key={index} className={index % 2 ? style : undefined}>
        {breakable(part)}
      </span>
    );
  });
}

/** Lets a path or a URL wrap between its parts, and not inside a word. */
export function breakable(text: string): ReactNode {
  return text.split(/(?<=[/\\])(?![/\\])|(?<=[a-z])(?=[.?&][a-z])/i).map((part, index) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: as above.
    <Fragment key={index}>
      {index > 0 && <wbr />}
      {part}
    </Fragment>
  ));
}
