import type { ReactNode } from "react";
import { breakable } from "./code.tsx";
import { CopyButton } from "./copy-button.tsx";
import type { ServerInfo } from "./data.ts";

/** The endpoint's URL with a copy button, its badges and any notices. `children` are more badges. */
export function Endpoint({
  info,
  children,
}: {
  info: ServerInfo;
  children?: ReactNode;
}): ReactNode {
  const { url, access, notices, isDisabled } = info;
  return (
    <>
      <div className="card mt-8 flex items-center justify-between gap-3 py-2.5 pr-2.5 pl-4 shadow-xs">
        <code className="min-w-0 text-[13px] sm:text-lg">{breakable(url)}</code>
        <CopyButton text={url} what="endpoint URL" />
      </div>
      <div className="mt-4 flex flex-wrap gap-2">
        <span className="badge">Streamable HTTP</span>
        <span className="badge">{access}</span>
        {!isDisabled && children}
      </div>
      {notices.map((notice) => (
        <p key={notice} className="notice mt-5">
          {notice}
        </p>
      ))}
    </>
  );
}
