export interface Check {
  name: string;
  status: "pass" | "warn" | "fail" | "skip";
  ms: number;
  detail?: string;
  /** The response, as JSON. */
  data?: string;
  /** The statistics of a call that was repeated with --repeat. */
  repeat?: Record<"calls" | "failures" | "p50" | "p95" | "p99", number | undefined>;
}

/**
 * Combines many runs of a call into one check. Percentiles use the nearest rank of successful runs.
 */
export function summarize(runs: Check[]): Check {
  const failed = runs.filter((run) => run.status === "fail");
  const times = runs.flatMap((run) => (run.status === "fail" ? [] : run.ms)).sort((a, b) => a - b);
  const rank = (percent: number): number | undefined =>
    times[Math.ceil((percent * times.length) / 100) - 1];
  const repeat = {
    calls: runs.length,
    failures: failed.length,
    p50: rank(50),
    p95: rank(95),
    p99: rank(99),
  };
  const shown = (failed[0] ?? runs[0]) as Check;
  const detail = [
    `${failed.length} of ${runs.length} failed`,
    times.length > 0 && `p50 ${repeat.p50} ms, p95 ${repeat.p95} ms, p99 ${repeat.p99} ms`,
    shown.detail,
  ];
  return {
    ...shown,
    ms: repeat.p50 ?? shown.ms,
    detail: detail.filter(Boolean).join("; "),
    repeat,
  };
}
