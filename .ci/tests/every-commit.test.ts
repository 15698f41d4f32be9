// A git URL gives the head of main, so a project may come from any commit.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "@/tests/support/production";
import { commit, sh, work } from "./support";

const git = (...args) => String(execFileSync("git", args)).split("\n").filter(Boolean);
// All that have no record of their files, and the latest few. A clone from the Deploy button has none.
const all = git("rev-list", "--ignore-missing", "--abbrev-commit", "HEAD").toReversed();
const first = all.findIndex((one) => one.startsWith("194d3be"));
const commits = first < 0 ? [] : [...new Set([...all.slice(first, first + 15), ...all.slice(-8)])];

await sh(`git clone -q "${ROOT}" now && git -C now remote remove origin`);
const KINDS = { blank: "--blank --with notes", whole: "" };
for (const [kind, flags] of Object.entries(KINDS))
  await sh(`node now/scripts/init/init.mjs fresh/${kind}/shop ${flags}`);

test.runIf(commits.length > 0).each(commits.length > 0 ? commits : ["none"])(
  "unedited projects of %s end as fresh ones",
  async (id) => {
    await sh(`mkdir ${id} && git -C "${ROOT}" archive ${id} | tar -x -C ${id}`);
    for (const [kind, flags] of Object.entries(KINDS)) {
      const folder = join(work, `${id}-${kind}/shop`);
      await sh(`node ${id}/scripts/init/init.mjs ${folder} ${flags}`);
      await commit(folder);
      await sh(`node ${work}/now/scripts/init/init.mjs --update`, folder);
      // An older list is never touched, and the record says so.
      const differences = await sh(`diff -rq -x .git ${folder} fresh/${kind}/shop || true`);
      expect(
        differences.replace(/^Files .*\/(server\/index\.ts|next-mcp-starter\.json) differ\n/gm, ""),
      ).toBe("");
    }
  },
);
