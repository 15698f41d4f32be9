// Keeps a commit, by default the staged work, as the release that its package.json names.
import { mkdirSync, writeFileSync } from "node:fs";
import { brotliCompressSync, constants } from "node:zlib";
import { git } from "./git.mjs";
import { RELEASES } from "./template.mjs";

const tree = process.argv[2] ?? git(["write-tree"]).trim();
const paths = git(["ls-tree", "-r", "-z", "--name-only", tree]).split("\0");
const files = paths
  .filter((path) => path && !path.startsWith(RELEASES))
  .map((path) => [path, git(["show", `${tree}:${path}`], { encoding: "latin1" })]);
const { version } = JSON.parse(git(["show", `${tree}:package.json`]));
mkdirSync(RELEASES, { recursive: true });
writeFileSync(
  `${RELEASES}${version}.json.br`,
  brotliCompressSync(JSON.stringify({ version: 1, files }), {
    params: { [constants.BROTLI_PARAM_QUALITY]: 9 },
  }),
);
console.log(`Kept ${files.length} files as release ${version}.`);
