import type { GeometryColumn } from "../geometry/column.js";
import { eachRow, geosFlags, geosGeometries } from "./geos/drivers.js";

/** 1 for each valid row; 0 for an invalid or missing one. */
export function isValid(column: GeometryColumn): Uint8Array {
  return geosFlags("is_valid", "isValid", eachRow(column));
}

export function makeValid(
  column: GeometryColumn,
  method: "linework" | "structure" = "linework",
  keepCollapsed = true,
): GeometryColumn {
  return geosGeometries(
    "make_valid",
    "makeValid",
    eachRow(column),
    Number(method === "structure"),
    Number(keepCollapsed),
  );
}
