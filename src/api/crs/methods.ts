import { CRS, type CrsInput, crsOrNull } from "../../crs/crs.js";
import { reprojectColumn } from "../../crs/reproject.js";
import { GeoColumn } from "../../table/columns/index.js";
import { FrameBase, TABLE, wrapFrame, wrapSeries } from "../internal.js";
import { geometriesOf } from "../unwrap.js";

function withGeometry<T>(owner: T, column: GeoColumn): T {
  const { name, index } = geometriesOf(owner, "geometry");
  if (owner instanceof FrameBase) return wrapFrame(owner[TABLE].withColumn(name as string, column)) as T;
  return wrapSeries({ name, index, column }) as T;
}

export abstract class CrsMethods {
  get crs(): CRS | null {
    return geometriesOf(this, "crs").column.crs;
  }
  set_crs(crs: CrsInput | null): this {
    return withGeometry(this, new GeoColumn(geometriesOf(this, "set_crs").column.store, crsOrNull(crs)));
  }
  to_crs(crs: CrsInput): this {
    const { column } = geometriesOf(this, "to_crs");
    const to = CRS.from_user_input(crs);
    return withGeometry(this, new GeoColumn(reprojectColumn(column.store, column.crs as CRS, to), to));
  }
}
