import type { ReactNode } from "react";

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
