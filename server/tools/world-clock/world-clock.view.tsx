import type { ViewProps } from "@next-mcp-starter/core/view";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { worldClock } from "./world-clock";

type Props = ViewProps<typeof worldClock>;
type Row = Props["output"]["zones"][number];

const PARTS = {
  shared: ["Shared", "bg-accent text-white dark:text-black"],
  work: ["Working", "bg-emerald-200 text-emerald-950 dark:bg-emerald-900 dark:text-emerald-100"],
  day: ["Awake", "bg-amber-50 text-amber-950 dark:bg-neutral-700 dark:text-neutral-100"],
  night: ["Night", "bg-slate-300 text-slate-800 dark:bg-indigo-950 dark:text-indigo-200"],
} as const;
const BUTTON =
  "h-11 min-w-11 shrink-0 cursor-pointer rounded-lg px-2 text-sm sm:px-3 font-medium hover:bg-well";

export default function WorldClock({ output, busy, refresh }: Props): ReactNode {
  const { zones: rows, hours, overlap, notes } = output;
  const zones = rows.map((row) => row.timezone);
  const [home] = rows as [Row];
  const shown = hours.findLastIndex((start) => start <= home.unix);
  // The marker follows the slider immediately, and the tool is called once the slider stops.
  const [moved, move] = useState<number>();
  const column = moved ?? shown;
  useEffect(() => {
    if (moved === undefined) return;
    const args = {
      zones: output.zones.map((row) => row.timezone),
      time: toTime(output.hours[moved]),
    };
    if (output.hours[moved] === output.zones[0]?.unix) return move(undefined);
    const timer = setTimeout(
      () => refresh(args).then(() => move((now) => (now === moved ? undefined : now))),
      250,
    );
    return () => clearTimeout(timer);
  }, [moved, output, refresh]);

  const day = new Date(`${home.iso.slice(0, 10)}T00:00Z`);
  const addDays = (days: number): Promise<void> => {
    const date = new Date(day.getTime() + days * 86_400_000).toISOString().slice(0, 10);
    return refresh({ zones, time: date + home.iso.slice(10, 16) });
  };
  const showZones = (list: string[]): Promise<void> =>
    refresh({ zones: list, time: toTime(home.unix) });
  // This is not a form, because a host may not allow a view to submit one.
  const field = useRef<HTMLInputElement>(null);
  function addZone(): void {
    if (field.current?.reportValidity()) showZones([...zones, field.current.value]);
  }

  return (
    <div aria-busy={busy} className="flex flex-col gap-2 p-4 tabular-nums">
      <header className="flex items-center">
        <div className="min-w-0 flex-1">
          <h1 className="font-semibold max-sm:text-sm">
            {day.toLocaleDateString("en-GB", {
              timeZone: "UTC",
              weekday: "short",
              day: "numeric",
              month: "short",
              year: "numeric",
            })}
          </h1>
          <p className="text-xs text-soft">
            {overlap.length || "No"} shared {overlap.length === 1 ? "hour" : "hours"}
          </p>
        </div>
        <button
          type="button"
          aria-label="Previous day"
          onClick={() => addDays(-1)}
          className={BUTTON}
        >
          ←
        </button>
        <button type="button" onClick={() => refresh({ zones })} className={BUTTON}>
          Now
        </button>
        <button type="button" aria-label="Next day" onClick={() => addDays(1)} className={BUTTON}>
          →
        </button>
      </header>
      <ul className="flex flex-col gap-1">
        {rows.map((row) => (
          <li key={row.timezone}>
            <div className="flex h-11 items-center gap-2">
              <div className="flex min-w-0 flex-1 items-baseline gap-x-2 max-sm:flex-col">
                <h2 className="max-w-full truncate text-sm font-medium">{cityOf(row)}</h2>
                <span className="text-xs text-soft">UTC{row.iso.match(/[+-][\d:]+$/)}</span>
              </div>
              {moved === undefined && (
                <span className="text-xs text-soft">{row.weekday.slice(0, 3)}</span>
              )}
              <time className="text-xl font-semibold">
                {moved === undefined ? row.iso.slice(11, 16) : row.hours[moved]?.time}
              </time>
              {rows.length > 1 && (
                <button
                  type="button"
                  aria-label={`Remove ${cityOf(row)}`}
                  onClick={() => showZones(zones.filter((zone) => zone !== row.timezone))}
                  className={`${BUTTON} -mr-3 -ml-2 text-soft`}
                >
                  ✕
                </button>
              )}
            </div>
            <div aria-hidden className="flex h-7 sm:gap-px">
              {row.hours.map(({ time, part }, i) => (
                <span
                  key={hours[i]}
                  title={time}
                  className={`grid min-w-0 flex-1 place-content-center text-[9px] first:rounded-l-md last:rounded-r-md sm:text-[11px] ${PARTS[overlap.includes(hours[i] ?? 0) ? "shared" : part][1]} ${i === column ? "z-10 rounded-xs font-bold outline-2 outline-ink" : ""}`}
                >
                  <span className={i % 3 === column % 3 ? "" : "max-sm:hidden"}>
                    {Number(time.slice(0, 2))}
                  </span>
                </span>
              ))}
            </div>
          </li>
        ))}
      </ul>
      <input
        type="range"
        aria-label={`Time in ${cityOf(home)}`}
        aria-valuetext={home.hours[column]?.time}
        max={hours.length - 1}
        value={column}
        onChange={(event) => move(event.target.valueAsNumber)}
        className="-my-1 mx-[calc(2.08%-8px)] h-11 cursor-pointer accent-accent"
      />
      <footer className="flex flex-wrap items-center justify-between gap-x-6 gap-y-3">
        <ul className="flex flex-wrap gap-x-2.5 text-xs text-soft">
          {Object.values(PARTS).map(([label, color]) => (
            <li key={label} className="flex items-center gap-1">
              <span className={`size-3 rounded-xs ring ring-line ${color}`} />
              {label}
            </li>
          ))}
        </ul>
        {/* The key resets the field once a zone is added. A misspelled zone stays in it. */}
        <div key={zones.length} className="flex flex-1 basis-56 gap-2 sm:max-w-72">
          <input
            ref={field}
            onKeyDown={({ key }) => key === "Enter" && addZone()}
            required
            aria-label="City or zone"
            placeholder="City or zone"
            className="h-11 w-full rounded-lg border border-line px-3 placeholder:text-soft sm:text-sm"
          />
          <button type="button" onClick={addZone} className={`${BUTTON} border border-line`}>
            Add
          </button>
        </div>
      </footer>
      {notes.length > 0 && <p className="text-xs text-soft">{notes.join(" ")}</p>}
    </div>
  );
}

function cityOf({ timezone }: Row): string {
  return timezone.replace(/.*\//, "").replaceAll("_", " ");
}

function toTime(unix = 0): string {
  return new Date(unix * 1000).toISOString();
}
