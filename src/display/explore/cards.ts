import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import type { Column } from "../../table/columns/index.js";
import { formatCell } from "../../table/format.js";
import type { Table } from "../../table/table.js";
import type { CardColumns, CardOptions, VectorLayerOptions } from "./options.js";
import { packTexts } from "./pack.js";
import type { CardRow, VectorPayload } from "./payload.js";

/** A card of "all columns" stops at about this many values in the layer. */
const MAX_VALUES = 2_000_000;
const MAX_TEXT = 1000;

type Cards = Pick<VectorPayload, "fields" | "tooltip" | "popup">;

/** The texts of a layer's tooltips and popups, which share their columns. */
export function cardsOf(
  call: string,
  table: Table,
  rows: Int32Array,
  options: VectorLayerOptions,
  notices: string[],
): Cards {
  const named = table.index.names.flatMap((name, level) =>
    name === null || table.columns.has(name) ? [] : [[name, table.index.levels[level].column] as const],
  );
  const available = new Map([...named, ...table.columns]);
  const everyName = [...available].filter(([, { dtype }]) => dtype !== "geometry").map(([name]) => name);
  const room = Math.max(1, Math.floor(MAX_VALUES / Math.max(1, rows.length)));
  const used: string[] = [];

  const card = (kind: "tooltip" | "popup", choice: CardColumns, settings?: CardOptions): CardRow[] => {
    const what = `${call}: ${kind}_kwds`;
    const { aliases, labels = true } = checkOptions(what, settings, { aliases: "names", labels: "boolean" });
    if (settings && choice === false)
      throw new GeonoteError(`${what} needs a ${kind}. Add { ${kind}: true }.`);
    const names = namesOf(`${call}: ${kind}`, choice, everyName);
    const titles = aliases === undefined ? names : [aliases].flat();
    if (titles.length !== names.length) {
      throw new GeonoteError(
        `${what}.aliases has ${plural(titles.length, "name")}, but the ${kind} shows ` +
          `${plural(names.length, "column")}. Give one for each.`,
      );
    }
    if (choice === true && names.length > room) {
      notices.push(
        `The ${kind} shows the first ${room} of ${names.length} columns. Name those you want in ${kind}.`,
      );
      names.length = room;
    }
    return names.map((name, i) => {
      if (!used.includes(name)) used.push(name);
      return { label: labels ? titles[i] : null, field: used.indexOf(name) };
    });
  };
  const tooltip = card(
    "tooltip",
    options.tooltip === undefined ? true : (options.tooltip ?? false),
    options.tooltip_kwds,
  );
  const popup = card("popup", options.popup ?? false, options.popup_kwds);
  const fields = used.map((name) => {
    const column = available.get(name) ?? table.column(name);
    return packTexts(Array.from(rows, (row) => textOf(column, row)));
  });
  return { fields, tooltip, popup };
}

function namesOf(what: string, choice: CardColumns, everyName: string[]): string[] {
  if (typeof choice === "boolean") return choice ? [...everyName] : [];
  if (typeof choice === "number" && Number.isInteger(choice) && choice >= 0)
    return everyName.slice(0, choice);
  const names = [choice].flat();
  if (names.every((name) => typeof name === "string")) return names;
  throw new GeonoteError(
    `${what} must be true, false, a number of columns or their names, but it is ${describeValue(choice)}.`,
  );
}

const GROUPED = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

function textOf(column: Column, row: number): string {
  if (column.isNull(row)) return "–";
  if (column.dtype === "float") {
    const value = column.get(row) as number;
    const size = Math.abs(value);
    // Eight digits keep a longitude to the metre.
    return size >= 1e6 && size < 1e18 ? GROUPED.format(value) : String(Number(value.toPrecision(8)));
  }
  const text = formatCell(column, row) as string;
  if (column.dtype === "datetime" || column.dtype === "instant") return text.replace("T", " ");
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT - 1)}…` : text;
}
