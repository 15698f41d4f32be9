import {
  createScanner,
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from "jsonc-parser";

// jsonc-parser's own `modify` reformats the neighbours of an edit, so the text is spliced here.

/** The entry's present value. Throws, naming the line, if the text is not safe to edit. */
export function readEntry(text: string, section: string, name: string): unknown {
  const node = locate(text, section, name).entry;
  return node && JSON.parse(JSON.stringify(getNodeValue(node)));
}

/** The text with one entry set, or removed when `value` is undefined. Nothing else changes. */
export function writeEntry(text: string, section: string, name: string, value: unknown): string {
  const { root, servers, entry } = locate(text, section, name);
  const eol = /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
  const unit = /^([ \t]+)"/m.exec(text)?.[1] ?? "  ";
  const print = (data: unknown, depth: number): string =>
    JSON.stringify(data, null, unit).replaceAll("\n", eol + unit.repeat(depth));

  // A new member goes first, where it needs no comma added to the user's lines.
  const insert = (parent: Node, key: string, data: unknown, depth: number): string => {
    const open = parent.offset + 1;
    const restOfLine = /^[ \t]*(\/\/.*)?(?=[\r\n])/.exec(text.slice(open))?.[0];
    const end = parent.children?.length
      ? ","
      : restOfLine === undefined
        ? eol + unit.repeat(depth - 1)
        : "";
    const member = `${eol}${unit.repeat(depth)}${JSON.stringify(key)}: ${print(data, depth)}${end}`;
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
    const [, twin] =
      parent.children?.filter((property) => property.children?.[0]?.value === key) ?? [];
    if (twin) fail(twin.offset, `"${key}" appears twice`);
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
  const own = commaAfter(property);
  const rest = own === undefined ? text : splice(text, own, 1, "");
  const [before, after] = [
    rest.slice(0, property.offset),
    rest.slice(property.offset + property.length),
  ];
  // Its line goes too, unless something else is on it.
  const cut =
    (/^[ \t]*[\r\n]/.test(after) ? before.replace(/(\r\n|\r|\n)[ \t]*$/, "") : before) + after;
  const siblings = property.parent?.children ?? [];
  const previous =
    own === undefined ? commaAfter(siblings[siblings.indexOf(property) - 1]) : undefined;
  return previous === undefined ? cut : splice(cut, previous, 1, "");
}

function splice(text: string, offset: number, length: number, insert: string): string {
  return text.slice(0, offset) + insert + text.slice(offset + length);
}
