"use client";

import { type ReactNode, useEffect, useState } from "react";

export function Status(): ReactNode {
  const [{ text, colour }, setStatus] = useState({ text: "Checking…", colour: "bg-field" });
  useEffect(() => {
    const started = performance.now();
    fetch("/health", { signal: AbortSignal.timeout(10_000) })
      .then(async (response) => {
        if ((await response.json()).status !== "ok") throw new Error("Not healthy");
        setStatus({
          text: `Online · ${Math.round(performance.now() - started)} ms`,
          colour: "bg-accent",
        });
      })
      .catch(() => setStatus({ text: "Not answering", colour: "bg-bad" }));
  }, []);
  return (
    <span role="status" className="badge">
      <span className={`size-2 rounded-full ${colour}`} />
      {text}
    </span>
  );
}
