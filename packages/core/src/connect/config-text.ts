import {
  createScanner,
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";

// jsonc-parser's `modify` reformats the text around an edit, so this module splices the text
// itself.

/** Returns the entry's current value. Throws, naming the line, if the text is not safe to edit. */
export function readEntry(text: string, section: string, name: string): unknown {
  const node = locate(text, section, name).entry;
  return node && JSON.parse(JSON.stringify(getNodeValue(node)));
}

/**
 * Returns the text with one entry set, or removed if `value` is undefined. Nothing else changes.
 */
export function writeEntry(text: string, section: string, name: string, value: unknown): string {
  const { root, servers, entry } = locate(text, section, name);
  const eol = /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
  const indent = /^([ \t]+)"/m.exec(text)?.[1] ?? "  ";
  const print = (data: unknown, depth: number): string =>
    JSON.stringify(data, null, indent).replaceAll("\n", eol + indent.repeat(depth));

  // A new member is inserted first, so no comma has to be added to the user's lines.
  const insert = (parent: Node, key: string, data: unknown, depth: number): string => {
    const open = parent.offset + 1;
    const restOfLine = /^[ \t]*(\/\/.*)?(?=[\r\n])/.exec(text.slice(open))?.[0];
    const end = parent.children?.length
      ? ","
      : restOfLine === undefined
        ? eol + indent.repeat(depth - 1)
        : "";
    const member = `${eol}${indent.repeat(depth)}${JSON.stringify(key)}: ${print(data, depth)}${end}`;
    return splice(text, open + (restOfLine?.length ?? 0), 0, member);
  };

  if (value === undefined) return entry?.parent ? remove(text, entry.parent) : text;
  if (entry) return splice(text, entry.offset, entry.length, print(value, 2));
  if (servers) return insert(servers, name, value, 2);
  if (root) return insert(root, section, { [name]: value }, 1);
  return `${text.trim() ? text + eol : ""}${print({ [section]: { [name]: value } }, 0)}${eol}`;
}

function locate(
  text: string,
  section: string,
  name: string,
): { root?: Node; servers?: Node; entry?: Node } {
  const fail = (offset: number, problem: string): never => {
    throw new Error(`line ${text.slice(0, offset).split(/\r\n|\r|\n/).length}: ${problem}`);
  };
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [error] = errors;
  if (error) {
    const words = printParseErrorCode(error.error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    fail(error.offset, `not valid JSON (${words})`);
  }
  const member = (parent: Node | undefined, what: string, key: string): Node | undefined => {
    if (!parent) return undefined;
    if (parent.type !== "object")
      fail(parent.offset, `${what} must be an object, not ${parent.type}`);
    const [, duplicate] =
      parent.children?.filter((property) => property.children?.[0]?.value === key) ?? [];
    if (duplicate) fail(duplicate.offset, `"${key}" appears twice`);
    return findNodeAtLocation(parent, [key]);
  };
  const servers = member(root, "the file's content", section);
  return { root, servers, entry: member(servers, `"${section}"`, name) };
}

function remove(text: string, property: Node): string {
  const commaAfter = (node: Node | undefined): number | undefined => {
    if (!node) return undefined;
    const scanner = createScanner(text, true);
    scanner.setPosition(node.offset + node.length);
    scanner.scan();
    return text[scanner.getTokenOffset()] === "," ? scanner.getTokenOffset() : undefined;
  };
  const ownComma = commaAfter(property);
  const rest = ownComma === undefined ? text : splice(text, ownComma, 1, "");
  const [before, after] = [
    rest.slice(0, property.offset),
    rest.slice(property.offset + property.length),
  ];
  // Remove the property's line too, unless something else is on it.
  const remaining =
    (/^[ \t]*[\r\n]/.test(after) ? before.replace(/(\r\n|\r|\n)[ \t]*$/, "") : before) + after;
  const siblings = property.parent?.children ?? [];
  const previous =
    ownComma === undefined ? commaAfter(siblings[siblings.indexOf(property) - 1]) : undefined;
  return previous === undefined ? remaining : splice(remaining, previous, 1, "");
}

function splice(text: string, offset: number, length: number, insert: string): string {
  return text.slice(0, offset) + insert + text.slice(offset + length);
}
