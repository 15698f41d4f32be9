import * as fs from "node:fs";
import { dirname, resolve } from "node:path";

interface Saved {
  text: string;
  /** It has a byte-order mark or is UTF-16, and Claude Desktop would discard it. */
  needsRecoding: boolean;
}

/** A missing file is empty. Throws rather than guess at a legacy code page. */
export function readConfig(path: string): Saved {
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    return { text: "", needsRecoding: false };
  }
  const [first, second] = bytes;
  const encoding =
    (first === 0xff && second === 0xfe) || (first && second === 0)
      ? "utf-16le"
      : (first === 0xfe && second === 0xff) || (first === 0 && second)
        ? "utf-16be"
        : "utf-8";
  let text = "\0";
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, "");
  } catch {
    // Reported below, as is UTF-32, which decodes to text full of NULs.
  }
  if (text.includes("\0")) {
    throw new Error(
      "it is not UTF-8 or UTF-16, so it may be in a legacy code page. Save it as UTF-8",
    );
  }
  return { text, needsRecoding: !bytes.equals(Buffer.from(text)) };
}

/** Backs the file up, then replaces it in one step. Gives the backup's path. */
export function writeConfig(link: string, text: string): string | undefined {
  const path = follow(link);
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !(old.mode & 0o200)) throw new Error("it is read-only");
  fs.mkdirSync(dirname(path), { recursive: true });
  const stamp = `${new Date().toISOString().replace(/\D/g, "")}-${crypto.randomUUID().slice(0, 4)}`;
  const backup = old && `${path}.${stamp}.bak`;
  if (backup) fs.copyFileSync(path, backup, fs.constants.COPYFILE_EXCL);

  const draft = `${path}.${stamp}.tmp`;
  try {
    // A new file is private, because it may come to hold keys.
    fs.writeFileSync(draft, text, { mode: 0o600, flag: "wx", flush: true });
    if (old) fs.chmodSync(draft, old.mode);
    if (old && process.getuid?.() === 0) fs.chownSync(draft, old.uid, old.gid);
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
  return backup;
}

/** The file that a path leads to, even through a link whose target does not exist yet. */
export function follow(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return follow(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}
