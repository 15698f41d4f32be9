import { env, quote, ToolError } from "@next-mcp-starter/core";
import { rawTimeZones, timeZonesNames } from "@vvo/tzdb";
import windows from "cldr-core/supplemental/windowsZones.json";
import { distance } from "fastest-levenshtein";
import { hostZone, offsetAt, readOffset } from "./moment";

export const ZONE_NAMES = ["UTC", ...timeZonesNames];
const LISTED = new Map(rawTimeZones.flatMap((zone) => zone.group.map((name) => [name, zone])));
const SPELLINGS = new Map(
  ["UCT", ...ZONE_NAMES, ...LISTED.keys()].map((name) => [name.toLowerCase(), name]),
);

const HINT = "Use an IANA name such as America/New_York, or an offset such as +05:30.";

/**
 * Parses a time zone. It corrects the case of a name, but does not replace it with another alias.
 */
export function readZone(input: string, notes: string[]): string {
  const zone = findZone(input, notes);
  if (zone) return noteIfStale(zone, notes);
  const near = nearest(input);
  throw new ToolError(`${quote(input.trim())} is not a time zone.`, {
    hint: near.length > 0 ? `Did you mean ${near.join(" or ")}?` : HINT,
  });
}

/** Returns the zone that the caller gave, or else the server's zone. */
export function chooseZone(given: string | undefined, notes: string[]): string {
  if (given?.trim()) return readZone(given.trim(), notes);
  const zone = serverZone(notes);
  notes.push(`No time zone was given, so the server's was used: ${zone}.`);
  return zone;
}

function serverZone(notes: string[]): string {
  const name = env().DEFAULT_TIMEZONE;
  if (!name) return noteIfStale(hostZone(), notes);
  try {
    return readZone(name, notes);
  } catch {
    const hint = "Give a time zone. The server's owner must set one such as Europe/Berlin.";
    throw new ToolError("The server's DEFAULT_TIMEZONE is not one time zone.", { hint });
  }
}

/**
 * Adds a note if Node's rules for a zone, which are as old as its release, differ from newer data.
 */
function noteIfStale(name: string, notes: string[]): string {
  const known = LISTED.get(name);
  if (!known) return name;
  const offsets = [90, 180, 270, 360].map(
    (days) => offsetAt(Date.now() + days * 864e5, name).ms / 6e4,
  );
  const changes = new Set(offsets).size > 1;
  const note = `This server's rules for ${name} may be out of date, so the time may be an hour off. Newer data has it at UTC${known.rawFormat.slice(0, 6)}${known.dstAbbreviation ? " in winter" : " all year"}.`;
  const differs =
    !offsets.includes(known.rawOffsetInMinutes) || changes !== !!known.dstAbbreviation;
  if (differs && !notes.includes(note)) notes.push(note);
  return name;
}

export function findZone(input: string, notes: string[]): string | undefined {
  const text = input.trim().replace(/[−–]/g, "-");
  const offset = readOffset(text);
  if (offset) return offset;

  const upper = text.toUpperCase();
  const isAbbreviation = (zone: (typeof rawTimeZones)[number]): boolean =>
    zone.abbreviation === upper || zone.dstAbbreviation === upper;
  // The zone database has EST, but without the daylight saving time that people mean by it. Its CET
  // does have daylight saving time.
  const abbreviated = /^[CEW]ET$/i.test(text) ? [] : rawTimeZones.filter(isAbbreviation);
  const exact = abbreviated.length === 0 && properName(text.replaceAll(" ", "_"));
  if (exact) {
    if (/^Etc\/GMT[+-][1-9]/.test(exact)) {
      notes.push(
        `${exact} lies ${exact.includes("+") ? "west" : "east"} of UTC: its sign is reversed.`,
      );
    }
    return exact;
  }

  const found = abbreviated.length > 0 ? likeliest(abbreviated) : byPlace(text);
  // Candidates with the same standard offset are equivalent for the abbreviation that the caller
  // gave.
  const offsets = new Set(abbreviated.map((zone) => zone.rawOffsetInMinutes));
  const match =
    (found.length !== 1 && commonMeaning(text)) ||
    ((found.length === 1 || offsets.size === 1) && found[0]);
  if (match && properName(match)) {
    notes.push(`Read the zone ${quote(text)} as ${match}.`);
    return match;
  }
  if (found.length < 2) return undefined;
  const hint = `Use one of ${found.join(", ")}.`;
  throw new ToolError(`${quote(text)} could mean several time zones.`, { hint });
}

/**
 * Looks up Windows zone names, such as "W. Europe Standard Time". They also resolve "Eastern" and
 * PT.
 */
function commonMeaning(text: string): string | undefined {
  const letter = /^(?!cst)([ecmp])[sd]?t$/i.exec(text)?.[1]?.toLowerCase();
  const region = ["eastern", "central", "mountain", "pacific"].find((name) => name[0] === letter);
  const stem = (name: string): string => plain(name).replace(/(standard|daylight)?time$/, "");
  const wanted = region ?? stem(text).replace(/^uk$/, "gmt");
  return windows.supplemental.windowsZones.mapTimezones.find(
    ({ mapZone }) => mapZone._territory === "001" && stem(mapZone._other) === wanted,
  )?.mapZone._type;
}

function properName(name: string): string | undefined {
  // Intl would rename Europe/Kyiv and read BST as Dhaka, so it is used only to check that a name
  // exists.
  const proper = SPELLINGS.get(name.toLowerCase()) ?? (/^[a-z].{3}/i.test(name) ? name : undefined);
  try {
    return (
      proper &&
      offsetAt(0, proper) &&
      proper.replace(/^etc\/(gmt|utc)/i, (_, end) => `Etc/${end.toUpperCase()}`)
    );
  } catch {
    return undefined;
  }
}

/**
 * Returns the main zones of each region that shares an abbreviation: those with the most aliases.
 */
function likeliest(zones: typeof rawTimeZones): string[] {
  const ranked = zones.toSorted((a, b) => b.group.length - a.group.length);
  const rank = (zone: (typeof zones)[number]): number =>
    ranked.filter((other) => other.alternativeName === zone.alternativeName).indexOf(zone);
  return ranked.filter((zone) => rank(zone) < 3).map((zone) => zone.name);
}

function plain(name: string): string {
  return name
    .normalize("NFD")
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "");
}

function cityOf(name: string): string {
  return plain(name.slice(name.lastIndexOf("/") + 1));
}

let places: { key: string; zone: (typeof rawTimeZones)[number]; name: string }[] | undefined;

/**
 * Lists every place name that identifies a zone: its city, other large cities, country and region.
 */
function allPlaces(): NonNullable<typeof places> {
  places ??= rawTimeZones.flatMap((zone) => {
    const own = zone.group.filter((name) => ZONE_NAMES.includes(name));
    const others = [...zone.mainCities, zone.countryName, zone.alternativeName];
    const aliases = zone.group.filter((name) => !own.includes(name)).map(cityOf);
    return [
      ...own.map((name) => ({ key: cityOf(name), zone, name })),
      ...[...others.map(plain), ...aliases].map((key) => ({ key, zone, name: zone.name })),
    ];
  });
  return places;
}

function byPlace(text: string): string[] {
  const city = cityOf(text);
  const region = text.includes("/") ? text.slice(0, text.indexOf("/") + 1).toLowerCase() : "";
  const found = allPlaces().filter(
    ({ key, name }) => city && key === city && name.toLowerCase().startsWith(region),
  );
  const namesakes = found.filter(({ name }) => cityOf(name) === city);
  // Prefer a zone that is named after the city, so London is Europe/London despite other Londons.
  const best = (namesakes.length > 0 ? namesakes : found).toSorted(
    (a, b) => b.zone.group.length - a.zone.group.length,
  );
  return [...new Set(best.map(({ name }) => name))].slice(0, 8);
}

function nearest(text: string): string[] {
  const city = cityOf(text);
  const close = allPlaces()
    .map(({ key, name }) => ({ name, edits: distance(key, city) }))
    .filter(({ edits }) => edits <= Math.min(2, city.length / 4))
    .sort((a, b) => a.edits - b.edits);
  return [...new Set(close.map(({ name }) => name))].slice(0, 3);
}
