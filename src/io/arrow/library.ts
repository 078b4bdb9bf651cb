import type * as Arrow from "apache-arrow";
import { lazyModule } from "../../support/lazy.js";

/** The `apache-arrow` package, loaded on first use. */
export const arrow = lazyModule<typeof Arrow>("apache-arrow");

export const EXTENSION_NAME = "ARROW:extension:name";
export const EXTENSION_METADATA = "ARROW:extension:metadata";
export const JSON_EXTENSION = "arrow.json";
