"use client";

import { type ReactNode, useEffect, useState } from "react";

/** A badge that shows whether `/health` responds, and how fast. It retries every 3 s on failure. */
export function Status(): ReactNode {
  const [{ text, colour }, setStatus] = useState({ text: "Checking…", colour: "bg-field" });
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    async function ask(): Promise<void> {
      const started = performance.now();
      try {
        const response = await fetch("/health", { signal: AbortSignal.timeout(10_000) });
        if ((await response.json()).status !== "ok") throw new Error("Not healthy");
        const ms = Math.round(performance.now() - started);
        setStatus({ text: `Online · ${ms} ms`, colour: "bg-accent" });
      } catch {
        setStatus({ text: "Not answering", colour: "bg-bad" });
        timer = setTimeout(ask, 3000);
      }
    }
    ask();
    return () => clearTimeout(timer);
  }, []);
  return (
    <span role="status" className="badge">
      <span className={`size-2 rounded-full ${colour}`} />
      {text}
    </span>
  );
}
