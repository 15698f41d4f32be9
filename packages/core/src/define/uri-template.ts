import { UriTemplate } from "@modelcontextprotocol/server";

/** The decoded values of a URI template's variables, keyed by name. */
export type Variables = Record<string, string>;

const QUERY = /(\{[?&][^}]+\})+$/;

/** A segment of a template: fixed text, then an optional variable that cannot contain `stops`. */
type Segment = { text: string; name?: string; stops?: string; isOptional?: boolean };

/**
 * Extends the SDK's template to decode values, and to accept query variables that are missing or in
 * any order. It does its own matching, because the SDK's regular expression takes seconds to reject
 * a long URI.
 */
export class LenientTemplate extends UriTemplate {
  private readonly path = this.toString().replace(QUERY, "");
  private readonly segments = parseSegments(this.path);
  private readonly queryNames = parseSegments(this.toString().slice(this.path.length)).flatMap(
    ({ name }) => name ?? [],
  );

  override match(uri: string): Variables | null {
    if (uri.length > 8192) return null;
    // In a template such as `a://b?fixed=1{&more}`, `this.path` includes part of the query.
    const fixed = this.path.split("?")[1]?.split("&").length ?? 0;
    const pairs = this.queryNames.length > 0 ? /\?(.*)/.exec(uri)?.[1]?.split("&") : undefined;
    const rest = pairs?.slice(fixed) ?? [];
    const end = uri.length - rest.reduce((sum, pair) => sum + pair.length + 1, 0);
    const sent = [...new URLSearchParams(rest.join("&").replaceAll("+", "%2B"))];
    if (!sent.every(([name]) => this.queryNames.includes(name))) return null;
    const found = matchSegments(this.segments, uri.slice(0, end));
    if (!found) return null;
    for (const [name, value] of sent) {
      const isList = this.toString().includes(`${name}*`) && name in found;
      found[name] = isList ? `${found[name]},${value}` : value;
    }
    return found;
  }

  /** Returns the name of a variable whose value would escape a folder when joined to a path. */
  findPathTraversal(variables: Variables): string | undefined {
    return this.segments
      .flatMap(({ name }) => name ?? [])
      .find((name) => {
        const value = variables[name] ?? "";
        const isAbsolute = /^([/\\]|[a-z]:[/\\])/i.test(value);
        const mayBeAbsolute = this.toString().includes(`{+${name}}`);
        return /(^|[/\\])\.\.([/\\]|$)|\0/.test(value) || (isAbsolute && !mayBeAbsolute);
      });
  }
}

/** For each RFC 6570 operator: its prefix, its separator, and the characters that end a value. */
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

function parseSegments(template: string): Segment[] {
  return template.split(/\{([^}]*)\}/).flatMap((part, index): Segment[] => {
    if (index % 2 === 0) {
      return part ? [{ text: index === 0 ? normalizeCase(part) : upperCaseEscapes(part) }] : [];
    }
    const [, operator = "", list = ""] = /^([+#./;?&]?)(.*)$/.exec(part) ?? [];
    const { first = "", between = "", stops: operatorStops = "" } = OPERATORS[operator] ?? {};
    return list.split(",").map((spec, at, all) => {
      // `{id:8}` expands to the first 8 characters, and `{/path*}` to any number of values.
      const name = spec.trim().replace(/(\*|:\d+)$/, "");
      const isList = spec.trim().endsWith("*");
      let stops = isList ? operatorStops.replace(",", "").replace(between, "") : operatorStops;
      if (!isList && at < all.length - 1) stops += between;
      if (operator !== "#" && template.includes("{#")) stops += "#";
      const text = (at > 0 ? between : first) + (/[;?&]/.test(operator) ? `${name}=` : "");
      return { text, name, stops, isOptional: text !== "" };
    });
  });
}

/** Matches each variable greedily. No position is tried twice, so matching takes linear time. */
function matchSegments(segments: Segment[], uri: string): Variables | null {
  const normalized = normalizeCase(uri);
  const tried = segments.map(() => new Set<number>());
  function matchFrom(index: number, at: number): Variables | null {
    const segment = segments[index];
    if (!segment) return at === uri.length ? {} : null;
    const { text, name, stops = "", isOptional } = segment;
    // The SDK percent-encodes spaces and non-ASCII characters before it passes the URI on.
    const forms = [text, text.replace(/[^!-~]+/g, encodeURIComponent)];
    const start =
      at + (forms.find((form) => normalized.startsWith(form, at))?.length ?? Number.NaN);
    if (Number.isNaN(start)) return isOptional ? matchFrom(index + 1, at) : null;
    if (name === undefined) return matchFrom(index + 1, start);
    let end = start;
    while (end < uri.length && !stops.includes(uri.charAt(end)) && !tried[index]?.has(end)) {
      tried[index]?.add(end++);
    }
    // In `{name}{.ext}`, `name` leaves the extension for the next variable if the URI has one.
    for (const prefix of [...optionalPrefixes(segments.slice(index + 1)), ""]) {
      for (let valueEnd = end; valueEnd > start; valueEnd--) {
        const found = uri.startsWith(prefix, valueEnd) && matchFrom(index + 1, valueEnd);
        if (found) return { [name]: decode(uri.slice(start, valueEnd)), ...found };
      }
    }
    return isOptional ? matchFrom(index + 1, at) : null;
  }
  return matchFrom(0, 0);
}

/** Schemes, web hosts and percent-escapes are case-insensitive. The length does not change. */
function normalizeCase(uri: string): string {
  const start = /^https?:\/\/[\w.:-]*|^[a-z][a-z\d+.-]*:/i;
  return upperCaseEscapes(uri.replace(start, (text) => text.toLowerCase()));
}

function upperCaseEscapes(text: string): string {
  return text.replace(/%[\da-f]{2}/gi, (sequence) => sequence.toUpperCase());
}

function optionalPrefixes([next, ...rest]: Segment[]): string[] {
  return next?.isOptional ? [next.text, ...optionalPrefixes(rest)] : [];
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
