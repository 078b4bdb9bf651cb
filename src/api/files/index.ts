export type { Source } from "../../io/source/open.js";
export { datasets } from "./datasets.js";
export type { ReadBatchesOptions, ReadFilters, ReadOptions } from "./options.js";
export { list_layers, read, read_batches, read_file } from "./read.js";
