import { CRS, type CrsInput } from "../../crs/crs.js";
import { type Datum, datumOf } from "../../crs/definition.js";
import { readGrid } from "../../crs/shifts/grid-files.js";
import type { Grid } from "../../crs/shifts/grid.js";
import { earthbound } from "../../crs/transformation.js";
import { asBuffer, readAll } from "../../io/source/byte-source.js";
import { openSource } from "../../io/source/open.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";

/** A datum shift grid from `read_grid`, for the `grids` option of `to_crs` and `Transformer.from_crs`. */
export interface DatumGrid {
  /** The name of its file. */
  readonly name: string;
  /** The datum that it shifts from. It also works backwards. */
  readonly source_datum: string;
  /** The datum that it shifts to. */
  readonly target_datum: string;
  /** In metres, as EPSG states it; `null` for a grid that EPSG does not list. */
  readonly accuracy: number | null;
}

/** The options of `read_grid`. They are needed only if neither the file's name nor its header tells the datums. */
export interface ReadGridOptions {
  /** A CRS on the datum that the grid shifts from. */
  source_crs?: CrsInput;
  /** A CRS on the datum that the grid shifts to. */
  target_crs?: CrsInput;
}

const contents = new WeakMap<object, Grid>();

/**
 * Reads a datum shift grid in NTv2 (.gsb) or PROJ's GeoTIFF form, from a path, a URL or bytes.
 * @example gdf.to_crs(4258, { grids: [await read_grid("BETA2007.gsb")] })
 */
export async function read_grid(
  source: string | URL | Uint8Array,
  options?: ReadGridOptions,
): Promise<DatumGrid> {
  const { source_crs, target_crs } = checkOptions("read_grid", options, {
    source_crs: "any",
    target_crs: "any",
  });
  const datum = (crs: CrsInput | undefined): Datum | undefined =>
    crs == null ? undefined : datumOf(earthbound(CRS.from_user_input(crs), "read_grid"));
  const given = { from: datum(source_crs), to: datum(target_crs) };
  const file = await openSource(source, "read_grid");
  const bytes = await readAll(file).finally(() => file.close());
  const grid = await readGrid(asBuffer(bytes), file.fileName || "grid", given);
  const handle = Object.freeze({
    name: grid.name,
    source_datum: grid.from.name,
    target_datum: grid.to.name,
    accuracy: grid.accuracy,
  });
  contents.set(handle, grid);
  return handle;
}

/** @internal */
export function gridsOf(option: unknown, call: string): Grid[] {
  return [option ?? []].flat().map((handle) => {
    const grid = contents.get(handle);
    if (grid !== undefined) return grid;
    throw new GeonoteError(
      `${call}: grids must hold what read_grid gives, as in { grids: [await read_grid(path)] }, but it holds ${describeValue(handle)}.`,
    );
  });
}
