import { UriTemplate } from "@modelcontextprotocol/server";

export type Variables = Record<string, string>;

const QUERY = /(\{[?&][^}]+\})+$/;

/** A stretch of a URI: fixed text, and then perhaps a variable, which ends before any of `stops`. */
type Piece = { text: string; name?: string; stops?: string; isOptional?: boolean };

/**
 * The SDK's template, with values decoded, and with query variables optional and in any order. The
 * SDK matches with a pattern, which takes seconds to refuse a long URI.
 */
export class LenientTemplate extends UriTemplate {
  private readonly path = new UriTemplate(this.toString().replace(QUERY, ""));
  private readonly queryNames = this.variableNames.slice(this.path.variableNames.length);
  private readonly pieces = piecesOf(this.path.toString());

  override match(uri: string): Variables | null {
    if (uri.length > 8192) return null;
    // A template such as `a://b?fixed=1{&more}` has part of its query in the path.
    const fixed = this.path.toString().split("?")[1]?.split("&").length ?? 0;
    const pairs = this.queryNames.length > 0 ? /\?(.*)/.exec(uri)?.[1]?.split("&") : undefined;
    const rest = pairs?.slice(fixed) ?? [];
    const end = uri.length - rest.reduce((sum, pair) => sum + pair.length + 1, 0);
    const sent = [...new URLSearchParams(rest.join("&").replaceAll("+", "%2B"))];
    if (!sent.every(([name]) => this.queryNames.includes(name))) return null;
    const found = matchPieces(this.pieces, uri.slice(0, end));
    return found && { ...found, ...Object.fromEntries(sent) };
  }

  /** The variable, if any, that would lead out of a folder once it is joined to a path. */
  wayOut(variables: Variables): string | undefined {
    return this.path.variableNames.find((name) => {
      const value = variables[name] ?? "";
      const isAbsolute = /^([/\\]|[a-z]:[/\\])/i.test(value);
      const mayBeAbsolute = this.toString().includes(`{+${name}}`);
      return /(^|[/\\])\.\.([/\\]|$)|\0/.test(value) || (isAbsolute && !mayBeAbsolute);
    });
  }
}

function piecesOf(template: string): Piece[] {
  return template.split(/\{([^}]*)\}/).flatMap((part, index): Piece[] => {
    if (index % 2 === 0) return [{ text: part }];
    const operator = /^[+#./?&]/.exec(part)?.[0] ?? "";
    const names = part.slice(operator.length).split(",");
    const isQuery = /[?&]/.test(operator);
    const between = isQuery ? "&" : /[./]/.test(operator) ? operator : ",";
    const own = isQuery ? "&" : /[+#]/.test(operator) ? "" : part.includes("*") ? "/" : "/,";
    return names.map((typed, at) => {
      const name = typed.replace("*", "").trim();
      const text = (at > 0 ? between : operator.replace("+", "")) + (isQuery ? `${name}=` : "");
      const stops = at < names.length - 1 ? own + between : own;
      return { text, name, stops, isOptional: at > 0 || operator === "#" };
    });
  });
}

/** Each variable takes as much as it can. No place is tried twice, so the time is linear. */
function matchPieces(pieces: Piece[], uri: string): Variables | null {
  const tried = pieces.map(() => new Set<number>());
  function from(index: number, at: number): Variables | null {
    const piece = pieces[index];
    if (!piece) return at === uri.length ? {} : null;
    const { text, name, stops = "", isOptional } = piece;
    // The SDK hands over a URI with its spaces and accents encoded.
    const forms = [text, text.replace(/[^!-~]+/g, encodeURIComponent)];
    const start = at + (forms.find((form) => uri.startsWith(form, at))?.length ?? Number.NaN);
    if (Number.isNaN(start)) return isOptional ? from(index + 1, at) : null;
    if (name === undefined) return from(index + 1, start);
    let end = start;
    while (end < uri.length && !stops.includes(uri.charAt(end)) && !tried[index]?.has(end)) {
      tried[index]?.add(end++);
    }
    for (; end > start; end--) {
      const found = from(index + 1, end);
      if (found) return { [name]: decode(uri.slice(start, end)), ...found };
    }
    return isOptional ? from(index + 1, at) : null;
  }
  return from(0, 0);
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
