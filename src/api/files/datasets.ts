import { DATASETS } from "../../io/datasets/catalogue.js";
import { datasetPath } from "../../io/datasets/locate.js";
import { StringColumn } from "../../table/columns/index.js";
import { Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import { wrapFrame } from "../internal.js";

/** Sample data to learn with. All but "nybb" come with geonote, and need no network. */
export const datasets = Object.freeze({
  /** The names that `get_path` takes. */
  available: Object.freeze(DATASETS.map(({ name }) => name)),

  /**
   * The path of a sample's file, for `read`, `read_csv` or `read_raster`. "nybb" is downloaded on first use.
   *
   * @example
   * const world = await read(await datasets.get_path("countries"));
   */
  get_path(name: string): Promise<string> {
    return datasetPath(name);
  },

  /** A frame of the samples: `name`, the function that `opens` each, its `description` and its `credit`. */
  list(): DataFrame {
    const fields = ["name", "opens", "description", "credit"] as const;
    return wrapFrame(
      new Table(
        fields.map((field) => [field, StringColumn.fromStrings(DATASETS.map((entry) => entry[field]))]),
      ),
    );
  },
});
