import { server } from "@/server";
import { call } from "@/tests/support/call";
import { median } from "./load";

/** Each shipped tool's first example, in this process, with its argument and result checks. */
export async function handlers(report) {
  for (const [name, tool] of server.tools) {
    const times = [];
    for (let round = 0; round < 2001; round++) {
      const started = performance.now();
      await call(tool, tool.listing._meta.examples[0]);
      times.push(performance.now() - started);
    }
    report(`ms in ${name}`, median(times), { most: 1 });
  }
}
