export type {
  CardOptions,
  MapLegendOptions,
  MapOptions,
  MarkerOptions,
  PathStyle,
  StyleOptions,
  TimeOptions,
} from "../../display/explore/options.js";
export type { TileProvider } from "../../display/tile-providers.js";
export { InteractiveMap } from "./interactive-map.js";
export type { ExploreOptions } from "./methods.js";
