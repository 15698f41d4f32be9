// Prepares CSS and JavaScript to be written inside an HTML page.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { compile, optimize } from "@tailwindcss/node";
import { Scanner } from "@tailwindcss/oxide";

/** Uses the compiler's own copy, because an app may use another version of Tailwind, or none. */
const TAILWIND = createRequire(import.meta.resolve("@tailwindcss/node")).resolve(
  "tailwindcss/index.css",
);

/** Compiles a stylesheet for the classes that `sources` use, and appends `extraCss` to it. */
export async function compileTailwind(
  stylesheet: string,
  sources: string[],
  extraCss = "",
): Promise<string> {
  const tailwind = await compile(readFileSync(stylesheet, "utf8"), {
    base: dirname(resolve(stylesheet)),
    onDependency() {},
    customCssResolver: async (name) => (name === "tailwindcss" ? TAILWIND : undefined),
  });
  const files = sources.map((path) => ({ content: readFileSync(path, "utf8"), extension: "tsx" }));
  const classes = tailwind.build(new Scanner({}).scanFiles(files));
  // An `@import` counts only at the top of a stylesheet, which is where esbuild has put them.
  const [imports = ""] = /^(@import\s*"(\\.|[^"\\])*"[^;]*;)*/.exec(extraCss) ?? [];
  return optimize(imports + classes + extraCss.slice(imports.length), { minify: true }).code;
}

/** `<!--` or `</script` would end an inline script early. `\x3C` is `<` in a string and a regex. */
export function escapeScript(code: string): string {
  return code.replace(/<(?=!--|\/script)/gi, "\\x3C");
}
