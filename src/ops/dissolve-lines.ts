import type { GeometryColumn } from "../geometry/column.js";
import { MULTI_LINE_STRING } from "../geometry/types.js";
import { mapRows } from "./columnar/parts.js";
import { eachRow, geosGeometries } from "./geos/drivers.js";

/** Each row's distinct edges, joined end to end. jsts has this as `LineDissolver`, but its port does not run. */
export function dissolveLines(column: GeometryColumn): GeometryColumn {
  const { rowOffsets, partOffsets, ringOffsets, xy } = column;
  const place = (at: number): string => `${xy[2 * at]} ${xy[2 * at + 1]}`;
  const edges = mapRows(column, (builder, row) => {
    const seen = new Set<string>();
    builder.begin(MULTI_LINE_STRING, column.dimsOf(row));
    for (let ring = partOffsets[rowOffsets[row]]; ring < partOffsets[rowOffsets[row + 1]]; ring++) {
      for (let at = ringOffsets[ring]; at + 1 < ringOffsets[ring + 1]; at++) {
        const [from, to] = [place(at), place(at + 1)];
        const key = from < to ? `${from},${to}` : `${to},${from}`;
        if (from === to || seen.has(key)) continue;
        seen.add(key);
        builder.copyVertices(column, at, at + 2);
        builder.endPart();
      }
    }
    builder.end();
  });
  return geosGeometries("dissolve_lines", "lineMerge", eachRow(edges));
}
