"use client";

import { type KeyboardEvent, type ReactNode, useEffect, useState } from "react";

interface Tab {
  id: string;
  label: string;
  panel: ReactNode;
}

/** The server renders every panel. This component only selects which one is visible. */
export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  const [chosen, choose] = useState(0);
  useEffect(() => {
    function chooseLinked(): void {
      const index = tabs.findIndex((tab) => location.hash === `#client-${tab.id}`);
      if (index >= 0) choose(index);
    }
    chooseLinked();
    addEventListener("hashchange", chooseLinked);
    return () => removeEventListener("hashchange", chooseLinked);
  }, [tabs]);
  function onKeyDown(event: KeyboardEvent): void {
    const [previous, next] = [chosen - 1, chosen + 1];
    const moves = {
      ArrowLeft: previous,
      ArrowUp: previous,
      ArrowRight: next,
      ArrowDown: next,
      Home: 0,
      End: -1,
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    const index = (moves[event.key as keyof typeof moves] + tabs.length) % tabs.length;
    choose(index);
    (event.currentTarget.children[index] as HTMLElement).focus();
  }
  return (
    <div className="card grid grid-cols-1 md:grid-cols-[12rem_1fr]">
      <div
        role="tablist"
        aria-label={label}
        onKeyDown={onKeyDown}
        className="flex flex-wrap gap-0.5 border-line p-2 max-md:border-b md:flex-col md:border-r"
      >
        {tabs.map((tab, index) => (
          <button
            key={tab.id}
            type="button"
            role="tab"
            id={`client-${tab.id}`}
            aria-controls={`panel-${tab.id}`}
            aria-selected={index === chosen}
            tabIndex={index === chosen ? 0 : -1}
            onClick={() => choose(index)}
            className="scroll-mt-96 cursor-pointer rounded-lg px-3 py-2 text-left text-sm font-medium text-soft hover:text-ink aria-selected:bg-accent/10 aria-selected:text-accent"
          >
            {tab.label}
          </button>
        ))}
      </div>
      {tabs.map((tab, index) => (
        <div
          key={tab.id}
          role="tabpanel"
          id={`panel-${tab.id}`}
          aria-labelledby={`client-${tab.id}`}
          hidden={index !== chosen}
          className="min-w-0 p-4 sm:p-6"
        >
          {tab.panel}
        </div>
      ))}
    </div>
  );
}
