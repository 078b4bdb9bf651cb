import { VECTOR_LAYER_RULES, type VectorLayerOptions } from "../../display/explore/options.js";
import { vectorLayer } from "../../display/explore/vector-layer.js";
import { cycleColor } from "../../display/style/color.js";
import type { RowValues } from "../../display/style/options.js";
import { colorSource, rowValues, withColumn } from "../plot/row-values.js";
import { tableOf } from "../unwrap.js";
import type { InteractiveMap } from "./interactive-map.js";
import { addLayer, type TargetOptions } from "./target.js";

/** The options of `explore`. */
export interface ExploreOptions extends VectorLayerOptions, TargetOptions {}

export abstract class ExploreMethods {
  /**
   * Shows the geometries on an interactive map, from any CRS, coloured by a column if one is named. Pass the
   * map as `{ m }` to add more layers.
   *
   * ```ts
   * const m = boroughs.explore("area", { scheme: "quantiles" });
   * stations.explore({ m, color: "black", popup: true });
   * ```
   */
  explore(column?: string | RowValues | null, options?: ExploreOptions): InteractiveMap;
  /** Shows the geometries on an interactive map, from any CRS. Pass the map as `{ m }` to add more layers. */
  explore(options: ExploreOptions): InteractiveMap;
  explore(first?: unknown, given?: ExploreOptions): InteractiveMap {
    const call = "explore";
    const table = tableOf(this, call);
    return addLayer<VectorLayerOptions>(
      call,
      withColumn(call, first, given),
      VECTOR_LAYER_RULES,
      (options, earlier) =>
        vectorLayer(
          call,
          {
            table,
            colors: { ...colorSource(call, table, options), fallback: cycleColor(earlier.length) },
            fallbackName: `Layer ${earlier.length + 1}`,
            valuesOf: (option, what) => rowValues(table, option, what).column,
          },
          options,
        ),
    );
  }
}
