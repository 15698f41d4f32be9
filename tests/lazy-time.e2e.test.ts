import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { postInit, toolCall } from "@/tests/support/app";
import { tempFolder } from "@/tests/support/processes";
import { start } from "@/tests/support/production";

test("a production build loads no time library until a time tool is called", async () => {
  const folder = tempFolder();
  const [spy, list] = [join(folder, "spy.cjs"), join(folder, "loaded")];
  writeFileSync(
    spy,
    `const load = require.extensions[".js"];
    require.extensions[".js"] = (module, path) => {
      require("fs").appendFileSync(${JSON.stringify(list)}, path + "\\n");
      load(module, path);
    };`,
  );
  const { url, stop } = await start("product", {
    NODE_OPTIONS: `--require ${JSON.stringify(spy)}`,
  });
  onTestFinished(stop);
  // Text that only Temporal, Luxon and the zone table hold.
  const marks = ["epochNanoseconds", "Invalid DateTime", "Pacific/Kiritimati"];
  const loadedAfter = async (name, args) => {
    expect(
      (await (await fetch(url, postInit(toolCall(name, args)))).json()).result.isError,
    ).toBeUndefined();
    const ours = readFileSync(list, "utf8")
      .split("\n")
      .filter((path) => path.includes(".scratch"));
    const code = ours.map((path) => readFileSync(path, "utf8")).join();
    return marks.filter((mark) => code.includes(mark));
  };
  expect(await loadedAfter("echo", { message: "hi" })).toEqual([]);
  expect(await loadedAfter("format_time", { style: "human" })).toEqual(marks);
});
