import type { MapLayer } from "../../display/explore/map-model.js";
import { MAP_RULES, type MapOptions } from "../../display/explore/options.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, isPlainObject, type Rules } from "../../support/options.js";
import { InteractiveMap, MODEL } from "./interactive-map.js";

/** Which map a layer goes on, and that map's own options. */
export interface TargetOptions extends MapOptions {
  /** The map to add this layer to. A new one by default. */
  m?: InteractiveMap;
}

/** Checks the options of any `explore`, makes the layer, and adds it to `m` or to a new map. */
export function addLayer<T extends object>(
  call: string,
  given: (T & TargetOptions) | undefined,
  rules: Rules<T>,
  make: (options: T, earlier: readonly MapLayer[]) => MapLayer,
): InteractiveMap {
  if (isPlainObject(given) && "location" in given) {
    throw new GeonoteError(
      `${call} has no option "location". Use center: [longitude, latitude], longitude first.`,
    );
  }
  const options = checkOptions(call, given, { ...rules, ...MAP_RULES, m: "any" } as Rules<T & TargetOptions>);
  const map = options.m ?? new InteractiveMap();
  if (!(map instanceof InteractiveMap)) {
    throw new GeonoteError(
      `${call}: m must be a map that explore returned, but it is ${describeValue(map)}.`,
    );
  }
  map[MODEL].add(call, make(options, map[MODEL].layers), options);
  return map;
}
