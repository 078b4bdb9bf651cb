import { StringColumn } from "../../table/columns/index.js";
import type { Reader } from "../format.js";
import { readPrj } from "../shapefile/prj.js";
import { featureTable, type NamedColumn } from "../tabular/assemble.js";
import { ColumnTypes } from "../tabular/column-types.js";
import { warnOfTotalRow } from "../tabular/doubts.js";
import { GEOMETRY_RULES, GeometryFinder, type GeometryOptions } from "../tabular/find-geometry.js";
import { findHeader, SHEET_RULES, type SheetOptions } from "../tabular/sheet.js";
import { TextWindow } from "../text/window.js";
import { CellReader, type OnBadLines } from "./cells.js";
import { ColumnConverter, type NumberOptions } from "./convert.js";
import { type DialectOptions, findDialect } from "./dialect.js";
import { TEXT_RULES } from "./rules.js";

interface CsvOptions extends SheetOptions, DialectOptions, NumberOptions, GeometryOptions {
  encoding?: string;
  on_bad_lines?: OnBadLines;
  /** Set by `read_csv`, which looks for no geometry. */
  isPlain?: boolean;
}

export const csvReader: Reader<CsvOptions> = {
  options: { ...TEXT_RULES, ...SHEET_RULES, ...GEOMETRY_RULES },

  async *read(source, { options, columns: wanted, batchSize, progress }) {
    const { label } = source;
    const window = new TextWindow(source, options.encoding);
    // Twice, so that the end of a small file is known to be the end.
    await window.slide(0);
    await window.slide(0);
    const { dialect, sample } = findDialect(window, options, options.skiprows ?? 0);
    const { names, firstRow } = findHeader(
      sample.map(({ cells }) => cells),
      options,
      label,
    );
    const types = new ColumnTypes(options, names, label);
    const converter = new ColumnConverter(
      options,
      dialect.separator,
      sample.slice(firstRow).map(({ cells }) => cells),
      label,
    );
    const start = firstRow === 0 ? sample[0] : sample[firstRow - 1].next;
    const reader = new CellReader(
      window,
      dialect,
      start.at,
      start.line,
      names.length,
      options.on_bad_lines ?? "error",
      batchSize === Infinity && !options.skipfooter
        ? converter.plainRows(
            dialect,
            names.map((name) => types.wantsText(name)),
          )
        : null,
    );
    // Beside a shapefile of the same name, the .prj describes that.
    const mayHavePrj = !options.isPlain && !label.includes("://") && !(await source.sibling(".shp"));
    const prj = mayHavePrj ? await source.sibling(".prj") : null;
    const finder = options.isPlain
      ? null
      : new GeometryFinder(options, label, prj && (await readPrj(prj, options.crs != null)));
    // Once a column has been text it stays so, whatever a later batch holds.
    const textColumns = new Set(names.filter((name) => types.wantsText(name)));
    for (let isFirst = true; !reader.isFinished; isFirst = false) {
      const cells = await reader.read(batchSize, options.skipfooter ?? 0, progress);
      if (cells.size === 0 && !isFirst) break;
      const columns = names.flatMap((name, i): NamedColumn[] => {
        if (options.isPlain && wanted && !wanted.has(name)) return [];
        const column = textColumns.has(name) ? converter.text(cells, i) : converter.convert(cells, i, name);
        if (column instanceof StringColumn) textColumns.add(name);
        return [[name, types.apply(name, column)]];
      });
      if (reader.isFinished && options.skipfooter === undefined) warnOfTotalRow(columns, label);
      const table = featureTable(columns, null, cells.size, label);
      yield finder?.apply(table) ?? table;
    }
  },
};
