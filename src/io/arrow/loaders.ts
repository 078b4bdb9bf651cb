import type { FormatLoader, FormatName } from "../format.js";

/** The columnar formats, the databases and the formats that GDAL reads. */
export const STORE_LOADERS: Partial<Record<FormatName, FormatLoader>> = {};
