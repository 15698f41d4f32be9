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
  private readonly path = this.toString().replace(QUERY, "");
  private readonly pieces = piecesOf(this.path);
  private readonly queryNames = piecesOf(this.toString().slice(this.path.length)).flatMap(
    ({ name }) => name ?? [],
  );

  override match(uri: string): Variables | null {
    if (uri.length > 8192) return null;
    // A template such as `a://b?fixed=1{&more}` has part of its query in the path.
    const fixed = this.path.split("?")[1]?.split("&").length ?? 0;
    const pairs = this.queryNames.length > 0 ? /\?(.*)/.exec(uri)?.[1]?.split("&") : undefined;
    const rest = pairs?.slice(fixed) ?? [];
    const end = uri.length - rest.reduce((sum, pair) => sum + pair.length + 1, 0);
    const sent = [...new URLSearchParams(rest.join("&").replaceAll("+", "%2B"))];
    if (!sent.every(([name]) => this.queryNames.includes(name))) return null;
    const found = matchPieces(this.pieces, uri.slice(0, end));
    if (!found) return null;
    for (const [name, value] of sent) {
      const isList = this.toString().includes(`${name}*`) && name in found;
      found[name] = isList ? `${found[name]},${value}` : value;
    }
    return found;
  }

  /** The variable, if any, that would lead out of a folder once it is joined to a path. */
  findPathTraversal(variables: Variables): string | undefined {
    return this.pieces
      .flatMap(({ name }) => name ?? [])
      .find((name) => {
        const value = variables[name] ?? "";
        const isAbsolute = /^([/\\]|[a-z]:[/\\])/i.test(value);
        const mayBeAbsolute = this.toString().includes(`{+${name}}`);
        return /(^|[/\\])\.\.([/\\]|$)|\0/.test(value) || (isAbsolute && !mayBeAbsolute);
      });
  }
}

/** By RFC 6570's operator: what comes before its first value, between two, and in no value. */
const OPERATORS: Record<string, { first: string; between: string; stops: string }> = {
  "": { first: "", between: ",", stops: "/," },
  "+": { first: "", between: ",", stops: "" },
  "#": { first: "#", between: ",", stops: "" },
  ".": { first: ".", between: ".", stops: "/," },
  "/": { first: "/", between: "/", stops: "/," },
  ";": { first: ";", between: ";", stops: "/;" },
  "?": { first: "?", between: "&", stops: "&" },
  "&": { first: "&", between: "&", stops: "&" },
};

function piecesOf(template: string): Piece[] {
  return template.split(/\{([^}]*)\}/).flatMap((part, index): Piece[] => {
    if (index % 2 === 0) {
      return part ? [{ text: index === 0 ? normalizeCase(part) : upperCaseEscapes(part) }] : [];
    }
    const [, sign = "", list = ""] = /^([+#./;?&]?)(.*)$/.exec(part) ?? [];
    const { first = "", between = "", stops: own = "" } = OPERATORS[sign] ?? {};
    return list.split(",").map((typed, at, all) => {
      // `{id:8}` is expanded to the first 8 characters, and `{/path*}` to any number of values.
      const name = typed.trim().replace(/(\*|:\d+)$/, "");
      const isList = typed.trim().endsWith("*");
      let stops = isList ? own.replace(",", "").replace(between, "") : own;
      if (!isList && at < all.length - 1) stops += between;
      if (sign !== "#" && template.includes("{#")) stops += "#";
      const text = (at > 0 ? between : first) + (/[;?&]/.test(sign) ? `${name}=` : "");
      return { text, name, stops, isOptional: text !== "" };
    });
  });
}

/** Each variable takes as much as it can. No place is tried twice, so the time is linear. */
function matchPieces(pieces: Piece[], uri: string): Variables | null {
  const normalized = normalizeCase(uri);
  const tried = pieces.map(() => new Set<number>());
  function from(index: number, at: number): Variables | null {
    const piece = pieces[index];
    if (!piece) return at === uri.length ? {} : null;
    const { text, name, stops = "", isOptional } = piece;
    // The SDK hands over a URI with its spaces and accents encoded.
    const forms = [text, text.replace(/[^!-~]+/g, encodeURIComponent)];
    const start =
      at + (forms.find((form) => normalized.startsWith(form, at))?.length ?? Number.NaN);
    if (Number.isNaN(start)) return isOptional ? from(index + 1, at) : null;
    if (name === undefined) return from(index + 1, start);
    let end = start;
    while (end < uri.length && !stops.includes(uri.charAt(end)) && !tried[index]?.has(end)) {
      tried[index]?.add(end++);
    }
    // In `{name}{.ext}`, the name leaves an ending to the next variable if there is one.
    for (const lead of [...optionalLeads(pieces.slice(index + 1)), ""]) {
      for (let cut = end; cut > start; cut--) {
        const found = uri.startsWith(lead, cut) && from(index + 1, cut);
        if (found) return { [name]: decode(uri.slice(start, cut)), ...found };
      }
    }
    return isOptional ? from(index + 1, at) : null;
  }
  return from(0, 0);
}

/** Schemes, web hosts and percent-escapes are case-insensitive. The length does not change. */
function normalizeCase(uri: string): string {
  const start = /^https?:\/\/[\w.:-]*|^[a-z][a-z\d+.-]*:/i;
  return upperCaseEscapes(uri.replace(start, (text) => text.toLowerCase()));
}

function upperCaseEscapes(text: string): string {
  return text.replace(/%[\da-f]{2}/gi, (sequence) => sequence.toUpperCase());
}

function optionalLeads([next, ...rest]: Piece[]): string[] {
  return next?.isOptional ? [next.text, ...optionalLeads(rest)] : [];
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
