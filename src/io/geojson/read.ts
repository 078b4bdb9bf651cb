import { sameCrs } from "../../crs/compare.js";
import { CRS } from "../../crs/crs.js";
import { GeonoteError, listOf } from "../../support/errors.js";
import { GeoColumn } from "../../table/columns/index.js";
import type { Reader } from "../format.js";
import { declaredCrs, featureTable } from "../tabular/assemble.js";
import { warnUnlessDegrees } from "../tabular/degrees.js";
import { type GeometryOptions, GEOMETRY_RULES, GeometryFinder } from "../tabular/find-geometry.js";
import { TextWindow } from "../text/window.js";
import { crsMemberAtEnd, crsOfMember } from "./crs.js";
import { JsonDocument } from "./document.js";

/** GeoJSON, GeoJSON sequences, JSON Lines and arrays of records. */
export const geojsonReader: Reader<{ encoding?: string } & GeometryOptions> = {
  options: { encoding: "string", ...GEOMETRY_RULES },
  hasNoSchema: true,

  async *read(source, { options, columns: wanted, batchSize, progress }) {
    const { label } = source;
    const finder = new GeometryFinder(options, label);
    const document = new JsonDocument(
      new TextWindow(source, options.encoding),
      finder.isDirected ? null : wanted,
    );
    let earlierCrs: CRS | undefined;
    let lateMember: unknown;
    let hasWarned = false;
    for (let hasMore = true; hasMore;) {
      hasMore = await document.read(batchSize, progress);
      const { columns, store } = document.rows.finish();
      if (document.isLoneRecord && !hasMore) {
        throw new GeonoteError(
          `${label} is JSON, but not GeoJSON: it is one object with the members ${listOf(
            columns.map(([name]) => name),
            8,
          )} and no "features". Pick out the data with JSON.parse, and pass it to new DataFrame(...).`,
        );
      }
      const member = document.members.get("crs") ?? document.rows.crsMember;
      if (hasMore && member === undefined && !earlierCrs) lateMember = await crsMemberAtEnd(source);
      const declared = declaredCrs(crsOfMember(member ?? lateMember, label, options.crs), options.crs, label);
      const crs = declared ?? CRS.from_epsg(4326);
      if (earlierCrs && !sameCrs(earlierCrs, crs)) {
        throw new GeonoteError(
          `${label} names its CRS only after its features, so the batches so far had the wrong one. Pass { crs: "${crs.to_string()}" }.`,
        );
      }
      if (declared === null) hasWarned ||= warnUnlessDegrees(store, label);
      const isSpatial = document.rows.isSpatial && !finder.isDirected;
      if (store.size > 0 || !earlierCrs) {
        const table = featureTable(columns, isSpatial ? new GeoColumn(store, crs) : null, store.size, label);
        yield isSpatial ? table : finder.apply(table);
      }
      earlierCrs = crs;
    }
  },
};
