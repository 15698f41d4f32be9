import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { parse } from "jsonc-parser";
import { expect, test } from "vitest";
import { DEMO, fakeMachine, put } from "@/tests/support/machine";
import { writeEntry } from "./config-text.ts";
import { connect } from "./connect.ts";

const lines = (...parts) => parts.join("\n");
const HEAD = lines("// Zoë's settings", "{", '  "mcpServers": { // mine');
const OURS = lines('    "demo": {', '      "url": "https://example.com/mcp"', "    },");
const TAIL = lines(
  "    /* keep */",
  '    "other": {"command":"café", "n": 1.0}, // trailing',
  "  },",
  "}",
  "",
);
const [BEFORE, AFTER] = [lines(HEAD, TAIL), lines(HEAD, OURS, TAIL)];

function withFile(content, mode) {
  const machine = fakeMachine("Linux");
  const path = put(machine.at("config/mcp.json"), content, mode);
  const run = (...flags) =>
    connect(["cursor", "example.com", "--config", path, ...flags], DEMO, machine);
  return {
    machine,
    path,
    run,
    text: () => readFileSync(path, "utf8"),
    files: () => readdirSync(dirname(path)).sort(),
  };
}

const utf16 = (text) => Buffer.from(text, "utf16le");
test.each([
  ["a byte-order mark", Buffer.from(`\uFEFF${BEFORE}`)],
  ["UTF-16", utf16(`\uFEFF${BEFORE}`)],
  ["UTF-16 with no mark", utf16(BEFORE)],
  ["big-endian UTF-16", utf16(`\uFEFF${BEFORE}`).swap16()],
])("a file with %s becomes plain UTF-8, after a backup", (_name, bytes) => {
  const { path, run, text, files } = withFile(bytes);
  run();
  expect(text()).toBe(AFTER);
  expect(readFileSync(`${dirname(path)}/${files()[1]}`)).toEqual(bytes);
});

test.each([
  ["LF", (text) => text],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["tabs", (text) => text.replaceAll("  ", "\t")],
])("with %s only our entry changes, once, and removing it restores every byte", (_name, style) => {
  const { path, run, text, files } = withFile(style(BEFORE), 0o640);
  expect(run("--dry-run")).toContain('+   "url": "https://example.com/mcp"');
  expect([text(), files().length]).toEqual([style(BEFORE), 1]);
  run();
  run();
  expect([text(), files().length, statSync(path).mode & 0o777]).toEqual([style(AFTER), 2, 0o640]);
  run("--remove");
  expect(text()).toBe(style(BEFORE));
});

test.each(["", " \n", "// only a comment", "{}", '{"theme":"dark"}', '{"mcpServers":{}}'])(
  "%j gains the entry",
  (content) => {
    const { run, text } = withFile(content);
    run();
    expect(parse(text())).toEqual({
      ...parse(content),
      mcpServers: { demo: { url: "https://example.com/mcp" } },
    });
    expect(text().includes("only a comment")).toBe(content.includes("only a comment"));
  },
);

test.each([
  ["a truncated file", '{\n  "mcpServers": {\n    "a": {', /line 3: not valid JSON/],
  ["curly quotes", "{\n  “mcpServers”: {}\n}", /line 2: not valid JSON/],
  ["a legacy code page", Buffer.from(BEFORE, "latin1"), /legacy code page/],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0, 0x7d, 0, 0, 0]), /not UTF-8 or UTF-16/],
  ["a list", "[]", /line 1: .* must be an object/],
  ["servers in a list", '{\n"mcpServers": []}', /line 2: "mcpServers" must be an object/],
  ["two sections", '{"mcpServers": {},\n"mcpServers": {}}', /line 2: "mcpServers" appears twice/],
  ["a read-only file", "{}", /read-only/, 0o444],
])("%s is left alone, with the cause", (_name, content, cause, mode = undefined) => {
  const { path, run, files } = withFile(content, mode);
  expect(run).toThrow(cause);
  expect([readFileSync(path), files()]).toEqual([Buffer.from(content), ["mcp.json"]]);
});

test.each(["mcp.json", "not-yet.json"])("a link to %s is still a link", (target) => {
  const { machine } = withFile("{}");
  const link = machine.at("link.json");
  symlinkSync(`config/${target}`, link);
  connect(["cursor", "--config", link], DEMO, machine);
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readFileSync(machine.at(`config/${target}`), "utf8")).toContain('"demo"');
});

test("however a file is laid out, an edit keeps every other server and every comment", () => {
  const gaps = fc.array(fc.constantFrom("", " ", "\n", "\r\n\t", "/* c, */", " // c, }\n"), {
    minLength: 12,
    maxLength: 12,
  });
  const names = fc.shuffledSubarray(["a", "demo", "b"]);
  const property = fc.property(
    names,
    gaps,
    fc.boolean(),
    fc.constantFrom({ url: "new" }, undefined),
    (keys, spaces, trailing, value) => {
      const gap = () => spaces.pop();
      const members = keys.map((key) => `${gap()}"${key}": {"n": 1}${gap()}`).join(",");
      const before = `${gap()}{${gap()}"servers": {${members}${trailing && members ? "," : ""}${gap()}}${gap()}}`;
      const after = writeEntry(before, "servers", "demo", value);
      const errors = [];
      expect(parse(after, errors, { allowTrailingComma: trailing })).toEqual({
        servers: { ...parse(before).servers, demo: value },
      });
      expect(errors).toEqual([]);
      expect(after.match(/c,/g)).toEqual(before.match(/c,/g));
    },
  );
  fc.assert(property, { seed: 2026, numRuns: 3000 });
});
