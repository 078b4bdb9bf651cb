/** How numbers are written. `thousands` is empty if they are not grouped. */
export interface NumberStyle {
  readonly decimal: string;
  readonly thousands: string;
}

/** Grouping by spaces or apostrophes cannot be mistaken for a decimal mark. */
const SAFE_GROUPING =
  /(?<=^[-+]?\d{1,3}(?:[ \u00a0\u202f\u2009'’]\d{3})*)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))/g;

export const POINT_STYLE: NumberStyle = { decimal: ".", thousands: "," };
export const COMMA_STYLE: NumberStyle = { decimal: ",", thousands: "." };

/** Gives a cell as JavaScript writes numbers, or `null` if it is no number in this style. */
export function plainNumbers({ decimal, thousands }: NumberStyle): (cell: string) => string | null {
  const [point, group] = [decimal, thousands].map((mark) => `[${mark.replace(/[\\\]^]/g, "\\$&")}]`);
  const pattern = new RegExp(
    `^[-+]?(?:(?:\\d+|[1-9]\\d{0,2}(?:${group}\\d\\d)*(?:${group}\\d{3})+)(?:${point}\\d*)?|${point}\\d+)(?:[eE][-+]?\\d+)?$`,
  );
  return (cell) => {
    if (cell.length > 400) return null;
    const text = cell.trim().replace(/^[−–]/, "-").replace(SAFE_GROUPING, "");
    if (/^[-+]?inf(inity)?$/i.test(text)) return text.startsWith("-") ? "-Infinity" : "Infinity";
    return pattern.test(text)
      ? (thousands ? text.replaceAll(thousands, "") : text).replace(decimal, ".")
      : null;
  };
}

/** The decimal mark, if some of these cells can be numbers with it alone and none with the other alone. */
export function evidentDecimal(cells: Iterable<string>): string | undefined {
  const styles = [POINT_STYLE, COMMA_STYLE].map(plainNumbers);
  const marks = new Set<string>();
  for (const cell of cells) {
    const [withPoint, withComma] = styles.map((plain) => plain(cell) !== null);
    if (withPoint !== withComma) marks.add(withPoint ? "." : ",");
  }
  return marks.size === 1 ? [...marks][0] : undefined;
}
