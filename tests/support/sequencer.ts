import { basename } from "node:path";
import { BaseSequencer } from "vitest/node";

const SLOWEST = ["recipes", "page", "views", "connect", "smoke", "world-clock", "redis"].map(
  (name) => `${name}.e2e.test.ts`,
);

/** Starts the slowest files first, even on a first run, when Vitest has no timings to go by. */
export class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => Number(SLOWEST.includes(basename(moduleId)));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}
