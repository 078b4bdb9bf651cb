import { DataFrame, Geometry, Series } from "../../src/index.js";

/** Python that turns what GeoPandas gives into the same plain data as `plain` below. */
export const PYTHON_PLAIN = `
import geopandas as gpd, numpy as np, pandas as pd, shapely, shapely.ops
def plain(value):
    if isinstance(value, shapely.Geometry):
        if hasattr(value, "geoms"): return [value.geom_type] + [plain(part) for part in shapely.get_parts(value)]
        if value.geom_type == "Polygon": return ["Polygon"] + [plain(ring)[1:] for ring in shapely.get_rings(value)]
        return [value.geom_type] + shapely.get_coordinates(value, include_z=value.has_z, include_m=value.has_m).tolist()
    if isinstance(value, pd.DataFrame): return [plain(value[name]) for name in value.columns]
    if isinstance(value, (str, bytes)): return value
    if hasattr(value, "__len__"): return [plain(item) for item in value]
    return None if value is pd.NA else value
def attempt(action):
    try: return plain(action())
    except Exception: return "error"
`;

export function plain(value) {
  if (value instanceof Geometry) {
    const type = value.geom_type;
    if (/Multi|Collection/.test(type)) return [type, ...value.geoms.map(plain)];
    if (type !== "Polygon") return [type, ...plain(value.coords)];
    return [
      type,
      ...(value.is_empty ? [] : [value.exterior, ...value.interiors].map((ring) => plain(ring.coords))),
    ];
  }
  if (value instanceof DataFrame) return value.columns.map((name) => plain(value.get(name)));
  if (value instanceof Series || Array.isArray(value)) return [...value].map(plain);
  if (typeof value === "number" && !Number.isFinite(value)) return Number.isNaN(value) ? null : String(value);
  return value;
}

/** The plain result, or "error" for a refusal. Anything else that is thrown is a fault. */
export function attempt(action) {
  try {
    return plain(action());
  } catch (error) {
    if (error.name !== "GeonoteError") throw error;
    return "error";
  }
}

export function agree(ours, theirs, tolerance = 1e-12) {
  if (typeof ours === "number" && typeof theirs === "number") {
    return Math.abs(ours - theirs) <= tolerance * Math.max(1, Math.abs(theirs));
  }
  if (!Array.isArray(ours) || !Array.isArray(theirs)) return ours === theirs;
  return ours.length === theirs.length && ours.every((item, i) => agree(item, theirs[i], tolerance));
}

/** A call in Python, such as `buffer(1, cap_style="flat")`, as it is written in TypeScript. */
export function translated(call) {
  return call
    .replaceAll("True", "true")
    .replaceAll("False", "false")
    .replace(/(\w+=.*?)\)$/, (_, keywords) => `{ ${keywords.replaceAll("=", ": ")} })`);
}
