"use client";

import { type ReactNode, useState } from "react";

/** `what` completes the button's name for screen readers. */
export function CopyButton({
  text,
  what,
  label = "Copy",
}: {
  text: string;
  what?: string;
  label?: string;
}): ReactNode {
  const [outcome, setOutcome] = useState<string>();
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied");
    } catch {
      // Browsers do not allow clipboard access on pages served over plain HTTP.
      setOutcome("Could not copy");
    }
    setTimeout(() => setOutcome(undefined), 2000);
  }
  return (
    <button type="button" onClick={copy} className="button h-8 min-w-18 px-3">
      <span aria-live="polite">{outcome ?? label}</span>
      {what && <span className="sr-only"> {what}</span>}
    </button>
  );
}
