import * as fs from "node:fs";
import { dirname, resolve } from "node:path";

interface ConfigText {
  text: string;
  /** Whether the file has a byte-order mark or is UTF-16. Claude Desktop discards such a file. */
  needsRecoding: boolean;
}

/** Reads a config file, or empty text if it is missing. Throws instead of guessing a code page. */
export function readConfig(path: string): ConfigText {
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
    // The check below reports this case. It also catches UTF-32, which decodes to text with NULs.
  }
  if (text.includes("\0")) {
    throw new Error(
      "it is not UTF-8 or UTF-16, so it may be in a legacy code page. Save it as UTF-8",
    );
  }
  return { text, needsRecoding: !bytes.equals(Buffer.from(text)) };
}

/** Backs up the file, then replaces it atomically. Returns the backup's path. */
export function writeConfig(link: string, text: string): string | undefined {
  const path = follow(link);
  const old = fs.statSync(path, { throwIfNoEntry: false });
  if (old && !(old.mode & 0o200)) throw new Error("it is read-only");
  fs.mkdirSync(dirname(path), { recursive: true });
  const stamp = `${new Date().toISOString().replace(/\D/g, "")}-${crypto.randomUUID().slice(0, 4)}`;
  const backup = old && `${path}.${stamp}.bak`;
  if (backup) fs.copyFileSync(path, backup, fs.constants.COPYFILE_EXCL);

  const tempPath = `${path}.${stamp}.tmp`;
  try {
    // A new file is readable only by its owner, because it may hold keys later.
    fs.writeFileSync(tempPath, text, { mode: 0o600, flag: "wx", flush: true });
    if (old) fs.chmodSync(tempPath, old.mode);
    if (old && process.getuid?.() === 0) fs.chownSync(tempPath, old.uid, old.gid);
    fs.renameSync(tempPath, path);
  } finally {
    fs.rmSync(tempPath, { force: true });
  }
  return backup;
}

/** Resolves symbolic links in a path, including a link whose target does not exist yet. */
export function follow(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return follow(resolve(fs.realpathSync(dirname(path)), fs.readlinkSync(path)));
}
