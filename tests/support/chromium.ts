// This is separate from browser.ts, which imports Vitest, so that `npm run inspector` can use it.
import { chromium } from "playwright-core";
import { findProgram } from "./programs";

export const CHROMIUM = findProgram(
  [
    process.env.CHROMIUM_PATH,
    // The headless shell opens a page with a tenth of the CPU time that the full browser takes.
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    chromium.executablePath(),
  ],
  "They need Chromium: apt-get install chromium-headless-shell, or npx playwright-core install chromium, or set CHROMIUM_PATH.",
);
