import { describeValue, GeonoteError, quote } from "../support/errors.js";
import { isPlainObject } from "../support/options.js";
import { datumOf, type Definition } from "./definition.js";
import { readProjString } from "./formats/read-proj.js";
import { readProjJson } from "./formats/projjson.js";
import { readWkt } from "./formats/read-wkt.js";
import { DefinitionFault } from "./formats/wkt-tree.js";
import { recognise, searchSystems, systemsNamed } from "./identify.js";
import { systemById } from "./table.js";

const FIX =
  'Give a code such as "EPSG:4326" or 4326, WKT, PROJJSON or a PROJ string; CRS.search("name or place") finds codes.';

const CODE_PATTERNS = [
  /^([a-z]+)\s*[:\s]:?\s*(\w+)(?:\+(?:epsg:)?\d+)?$/i,
  /^urn:(?:x-)?(?:ogc|opengis):def:crs(?:,crs)?:(\w+):(?:[\d.]*:)?(\w+)(?:,.*)?$/i,
  /^https?:\/\/(?:www\.)?opengis\.net\/def\/(?:crs-compound\?1=.*?\/def\/)?crs\/(\w+)\/[\d.]+\/(\w+)(?:\/?$|&)/i,
  /^https?:\/\/(?:www\.)?opengis\.net\/gml\/srs\/(epsg)\.xml#(\d+)$/i,
];

const NICKNAMES = new Map([
  ["WGS84", "EPSG:4326"],
  ["CRS84", "OGC:CRS84"],
  ["CRS:84", "OGC:CRS84"],
  ["OGC:CRS84H", "OGC:CRS84"],
  ["EPSG:900913", "EPSG:3857"],
]);

/** "EPSG:4326", if the text is a code in any of its spellings. */
function codeIn(text: string): string | undefined {
  if (/^\d+$/.test(text)) return codeIn(`EPSG:${text}`);
  const match = CODE_PATTERNS.map((pattern) => pattern.exec(text)).find(Boolean);
  const id = (match ? `${match[1]}:${match[2]}` : text).toUpperCase();
  return NICKNAMES.get(id) ?? (match && (text.includes(":") || /^(EPSG|ESRI):/.test(id)) ? id : undefined);
}

function unknownCode(id: string): GeonoteError {
  const [authority, code] = id.split(":");
  const other = ["EPSG", "ESRI"].map((known) => systemById(`${known}:${code}`)).find(Boolean);
  const cause = ["EPSG", "ESRI", "OGC"].includes(authority)
    ? `no horizontal coordinate system has that code in geonote's ${authority} table`
    : `geonote knows the codes of EPSG, ESRI and OGC, but not of ${authority}`;
  return new GeonoteError(
    `Unknown CRS ${quote(id)}: ${cause}. ${other ? `Did you mean "${other.id}" (${other.name})?` : FIX}`,
  );
}

function unknownName(text: string): GeonoteError {
  const close = searchSystems(text, 3).map(({ id, name }) => `"${id}" (${name})`);
  const hint = close.length > 0 ? ` Did you mean ${close.join(" or ")}?` : "";
  return new GeonoteError(
    `Unknown CRS ${quote(text)}: it is not a code, a definition or the exact name of a system.${hint} ${FIX}`,
  );
}

/** Runs a reader, and turns its fault into a whole message. */
function read(format: string, text: string, reader: () => Definition): Definition {
  try {
    const definition = reader();
    const { a, rf } = definition.kind === "local" ? { a: 1, rf: 0 } : datumOf(definition).ellipsoid;
    if (!(a > 0 && (rf === 0 || rf > 1))) throw new DefinitionFault("its ellipsoid has an impossible size");
    if (!(definition.axes[0].unit.factor > 0)) throw new DefinitionFault("its unit has no size");
    const isWkt1 = /\bPROJCS\b/i.test(text);
    const hasAxes =
      /PROJECTION.*(AXIS\s*[[(]\s*"[^"]*"\s*,\s*(east|north|south|west)|XY_Plane_Rotation)/is.test(text);
    return recognise(definition, { variant: isWkt1, axes: isWkt1 && !hasAxes });
  } catch (error) {
    if (!(error instanceof DefinitionFault || error instanceof SyntaxError)) throw error;
    const cause = error.message.replace(/\s+/g, " ").replace(/(?<!\?)$/, ".");
    throw new GeonoteError(`Cannot read the CRS ${quote(text, 60)} as ${format}: ${cause} ${FIX}`);
  }
}

export function parseDefinition(text: string): Definition {
  if (text.startsWith("{")) return read("PROJJSON", text, () => readProjJson(JSON.parse(text)));
  if (/^[a-z_]+\s*[[(]\s*("|“|SOURCECRS)/i.test(text)) return read("WKT", text, () => readWkt(text));
  if (/(^|[\s+])(proj|init)\s*=/.test(text)) return read("a PROJ string", text, () => readProjString(text));
  const id = codeIn(text);
  const system = id === undefined ? text !== "" && systemsNamed(text)[0] : systemById(id);
  if (!system) throw id === undefined ? unknownName(text) : unknownCode(id);
  return system;
}

/** Any way of giving a CRS, as text. `{ proj: "utm", zone: 33 }` becomes a PROJ string. */
export function inputText(input: unknown): string {
  if (typeof input === "number" || typeof input === "bigint") return String(input);
  if (typeof input === "string") return input.replaceAll("\0", "").trim();
  if (Array.isArray(input) && input.length === 2 && typeof input[0] === "string") return input.join(":");
  if (!isPlainObject(input))
    throw new GeonoteError(`Expected a CRS, but found ${describeValue(input)}. ${FIX}`);
  if (!("proj" in input || "init" in input)) return JSON.stringify(input);
  const words = Object.entries(input).filter(([, value]) => value !== false && value != null);
  return words.map(([name, value]) => (value === true ? `+${name}` : `+${name}=${value}`)).join(" ");
}
