export { CRS, type CrsInput } from "../../crs/crs.js";
export type { AreaOfUse, AxisInfo, Ellipsoid, WktVersion } from "../../crs/info.js";
