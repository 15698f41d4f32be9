/**
 * Text as one word of a POSIX shell command, whatever it holds. JavaScript, for plain Node to load.
 * @type {(text: string) => string}
 */
export function shellWord(text) {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
