import { writeFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import {
  append,
  CURRENT,
  change,
  cli,
  commit,
  createProject,
  download,
  expectNoWrite,
  git,
  has,
  NEXT,
  read,
  release,
  snapshot,
} from "../../test/support.ts";

vi.mock("node:fs", { spy: true });

const project = async (changes, flags) => commit(await createProject(flags), changes);
const update = (folder, ...flags) => cli(NEXT, folder, "--update", ...flags);

describe("a project", () => {
  test("that nobody edited ends the same as a new one, except for its server's definition", async () => {
    const folder = await project({}, ["--with", "notes"]);
    const { code, stdout } = await update(folder);
    expect(code).toBe(0);
    expect(stdout).toMatch(/Security, in 9\.0\.0:\n {2}- Hole\n\nNew, in 9\.0\.0/);
    const fresh = snapshot(await createProject(["--with", "notes"], NEXT));
    expect(snapshot(folder)).toEqual({
      ...fresh,
      "server/index.ts": fresh["server/index.ts"].replace("// Fixed\n", ""),
    });
    expect((await update(commit(folder))).stdout).toContain("up to date with release 9.0.0 from");
  });

  test.each([
    [
      "quotes inside a string",
      (text) => text.replace("\"object-src 'none'\"", '"object-src none"'),
    ],
    [
      "moved brackets",
      (text) =>
        text.replace('!(method === "POST" && isAction)', '!(method === "POST") && isAction'),
    ],
    ["only spaces", (text) => text.replaceAll("  ", "\t")],
  ])("keeps and lists a file with an edit of %s", async (_kind, edit) => {
    const folder = await project({ "proxy.ts": edit });
    const edited = read(folder, "proxy.ts");
    expect((await update(folder)).stdout).toMatch(/left out:\n {2}proxy\.ts\n/);
    expect(read(folder, "proxy.ts")).toBe(edited);
  });

  test("keeps CRLF line endings, which are no edit", async () => {
    const folder = await project({
      ".gitattributes": null,
      "proxy.ts": (text) => text.replaceAll("\n", "\r\n"),
    });
    await update(folder);
    expect(read(folder, "proxy.ts")).toMatch(/\r\n\/\/ Fixed\r\n$/);
  });

  test("keeps its whole landing page if one part is edited, on this update and the next", async () => {
    const folder = await project({ "app/globals.css": append("/* Mine */") });
    const page = read(folder, "app/page.tsx");
    for (const _run of [1, 2]) {
      await update(folder);
      expect(read(commit(folder), "app/page.tsx")).toBe(page);
      expect(has(folder, "components/footer.tsx")).toBe(false);
    }
  });

  test("does not get back a file that was deleted, until --with asks for it", async () => {
    const folder = await project({ "app/api": null, "proxy.ts": null }, []);
    await update(folder);
    expect([has(folder, "app/api"), has(folder, "proxy.ts")]).toEqual([false, false]);
    await update(commit(folder), "--with", "api");
    expect([has(folder, "app/api/tools/route.ts"), has(folder, "proxy.ts")]).toEqual([true, false]);
  });

  test("keeps a file that we dropped while its own code imports it", async () => {
    const folder = await project({ "server/mine.ts": 'import config from "../vercel.json";' });
    await update(folder);
    expect(has(folder, "vercel.json")).toBe(true);
  });

  test("keeps its own fields in package.json, and gets our minimum versions", async () => {
    const folder = await project({
      "package.json": (text) => {
        const json = JSON.parse(text);
        Object.assign(json.dependencies, { next: "16.0.0", zod: "^8.0.0", mine: "1.0.0" });
        Object.assign(json.scripts, { dev: "mine", lint: undefined });
        return JSON.stringify(json, null, "\t");
      },
    });
    const lock = read(folder, "package-lock.json");
    expect((await update(folder)).stdout).toContain("next to 99.0.0");
    const { dependencies, scripts } = JSON.parse(read(folder, "package.json"));
    expect(dependencies).toMatchObject({
      next: "99.0.0",
      zod: "^8.0.0",
      mine: "1.0.0",
      "@next-mcp-starter/core": `file:${NEXT.tarball.path}`,
    });
    expect([scripts.dev, scripts.lint]).toEqual(["mine", undefined]);
    expect(read(folder, "package.json")).toContain('\n\t"name"');
    expect(read(folder, "package-lock.json")).toBe(lock);
  });

  test("is updated under src/ once it has moved there", async () => {
    const folder = await project({
      "tsconfig.json": (text) =>
        text.replace('["./*"]', '["./src/*", "./*"]').replace("./components", "./src/components"),
      "src/.keep": "",
    });
    git("mv app components server proxy.ts instrumentation.ts src", folder);
    expect((await update(commit(folder))).stdout).toContain("Updated from");
    expect(read(folder, "src/app/mcp/route.ts")).toContain("// Fixed");
    expect(has(folder, "app")).toBe(false);
  });

  test("gets a recipe with its lines, or a step where its definition has no clear place", async () => {
    const folder = await project(
      { "server/index.ts": (text) => text.replace("  tools: [", "  setup() {},\n$&") },
      ["--blank"],
    );
    const { stdout } = await update(folder, "--with", "notes,bridge");
    expect(read(folder, "server/index.ts")).toContain("...notesTools,");
    expect(stdout).toContain('import from "./bridge", and add bridge to setup');
    expect(JSON.parse(read(folder, "package.json")).dependencies).toHaveProperty(
      "@modelcontextprotocol/client",
    );
  });

  test("gets a lost tarball back", async () => {
    const folder = await project({ vendor: null });
    await cli(CURRENT, folder, "--update");
    expect(has(folder, CURRENT.tarball.path)).toBe(true);
  });

  test("that was created from an edited clone keeps those edits", async () => {
    const files = new Map(CURRENT.files).set("proxy.ts", Buffer.from("// Mine\n"));
    const folder = commit(await createProject(["--blank"], { ...CURRENT, files }));
    await update(folder);
    expect(read(folder, "proxy.ts")).toBe("// Mine\n");
  });

  test("is as it was after the printed undo command", async () => {
    const folder = await project();
    const before = snapshot(folder);
    git(/To undo it: git (.*)/.exec((await update(folder)).stdout)[1], folder);
    expect(snapshot(folder)).toEqual(before);
  });

  test("is as it was if a file cannot be written", async () => {
    const folder = await project();
    const { writeFileSync: write } = await vi.importActual("node:fs");
    vi.mocked(writeFileSync).mockImplementation((path, ...rest) => {
      if (path === "next-mcp-starter.json") throw new Error("ENOSPC");
      return write(path, ...rest);
    });
    await expectNoWrite(folder, () => update(folder), 1, /Nothing was changed.*ENOSPC/).finally(
      () => vi.mocked(writeFileSync).mockImplementation(write),
    );
  });
});

describe("nothing is written", () => {
  test("if a file that it would write imports one that is gone", async () => {
    const folder = await project({ "app/guards.ts": null });
    await expectNoWrite(
      folder,
      () => update(folder),
      3,
      /route\.ts: its new version imports \.\.\/guards/,
    );
  });

  test.each([
    ["for a dry run", {}, ["--dry-run"], 0, /To change:.*dry run/s],
    [
      "for --check",
      {},
      ["--check"],
      3,
      /^Security, in 9\.0\.0(?!.*, in 1\.).*9\.0\.0 is available/s,
    ],
    [
      "over a file that a recipe needs",
      { "server/skills.ts": "" },
      ["--with", "skills"],
      1,
      /server\/skills\.ts is in the way/,
    ],
    [
      "over a file that git ignores",
      { ".gitignore": append("footer.tsx"), "components/footer.tsx": "Mine" },
      [],
      1,
      /footer\.tsx is in the way/,
    ],
    [
      "with a damaged manifest",
      { "next-mcp-starter.json": (text) => text.replace('"project"', '"?"') },
      [],
      1,
      /is damaged/,
    ],
    [
      "with a newer manifest",
      { "next-mcp-starter.json": (text) => text.replace('"version": 3', '"version": 4') },
      [],
      1,
      /newer than this CLI/,
    ],
    ["with no manifest", { "next-mcp-starter.json": null }, [], 1, /not a copy of a known release/],
    [
      "if the package comes from elsewhere",
      { "package.json": (text) => text.replace(CURRENT.tarball.path, "../fork") },
      [],
      3,
      /changed where/,
    ],
  ])("%s", async (_name, changes, flags, code, reason) => {
    const folder = await project(changes);
    await expectNoWrite(folder, () => update(folder, ...flags), code, reason);
  });

  test("over uncommitted work", async () => {
    const folder = change(await project(), { "proxy.ts": append("// Unsaved") });
    await expectNoWrite(folder, () => update(folder), 1, /uncommitted/);
  });

  test("for a downgrade", async () => {
    const folder = commit(await createProject(["--blank"], NEXT));
    await expectNoWrite(folder, () => cli(CURRENT, folder, "--update"), 1, /newer than this CLI/);
  });

  test("for --check after a commit with the same version, which is no new release", async () => {
    const folder = await project();
    const later = {
      ...release({ "proxy.ts": append("// Reworded") }, CURRENT),
      source: "git+https://example.com/a.git",
    };
    await expectNoWrite(
      folder,
      () => cli(later, folder, "--update", "--check"),
      0,
      /^There is no newer release.*example\.com\/a\.git.*\n$/,
    );
  });
});

describe("a copy of the whole template", () => {
  test("stops at an edit in the runtime, which --force then replaces", async () => {
    const folder = commit(download(), {
      "packages/core/src/log.ts": append("// Mine"),
      "packages/core/src/mine.ts": "// Mine",
    });
    await expectNoWrite(
      folder,
      () => update(folder),
      3,
      /packages\/core\/src\/log\.ts: it is part of the runtime.*--force/s,
    );
    expect((await update(folder, "--force")).code).toBe(0);
    expect(read(folder, "packages/core/src/log.ts")).not.toContain("// Mine");
    expect(read(folder, "packages/core/src/text.ts")).toContain("// Fixed");
    expect(has(folder, "packages/core/src/mine.ts")).toBe(true);
  });

  test("stops at a runtime file that was moved, and names its original path", async () => {
    const folder = download();
    commit(folder, {
      "packages/core/src/with-timeout.ts": null,
      "server/with-timeout.ts": read(folder, "packages/core/src/with-timeout.ts"),
    });
    await expectNoWrite(
      folder,
      () => update(folder),
      3,
      /server\/with-timeout\.ts: it is the runtime file packages\/core\/src\/with-timeout\.ts/,
    );
  });

  test("stops at a file of its own that imports what we removed, even with --force", async () => {
    const folder = commit(download(), { "server/mine.ts": 'import "@/packages/core/src/url";' });
    const later = release({ "packages/core/src/url.ts": null }, NEXT);
    for (const path of Object.keys(snapshot(folder))) {
      if (read(folder, path).includes('url.ts"')) later.files.set(path, Buffer.from("// Changed"));
    }
    await expectNoWrite(
      folder,
      () => cli(later, folder, "--update", "--force"),
      3,
      /server\/mine\.ts: it imports.*by hand/s,
    );
  });

  test("gets the weekly check once it is updated from a git URL", async () => {
    const folder = commit(download());
    await cli({ ...NEXT, source: "git+https://example.com/a.git" }, folder, "--update");
    expect(has(folder, ".github/workflows/update.yml")).toBe(true);
  });

  test("is not compared with itself, but can add a recipe", async () => {
    const folder = commit(download());
    const own = { ...CURRENT, folder };
    await expectNoWrite(folder, () => cli(own, folder, "--update", "--check"), 1, /own copy/);
    expect((await cli(own, folder, "--update", "--with", "notes")).code).toBe(0);
    expect(read(folder, "server/index.ts")).toContain("...notesTools,");
  });
});
