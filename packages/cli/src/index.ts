#!/usr/bin/env node
import { run } from "./run.ts";
import { loadTemplate } from "./template.ts";

process.exitCode = await run(process.argv.slice(2), loadTemplate());
