import { createHash } from "node:crypto";

/** A path of straight lines, "Mx,yLx,y…Z", in relative steps of a hundredth of a pixel, at about half the length. */
export function compactPath(path: string): string {
  if (!/^[MLZ\d.,-]+$/.test(path)) return path;
  const text = (hundredths: number): string => String(hundredths / 100).replace(/^(-?)0\./, "$1.");
  return path.replace(/M([^MZ]+)/g, (_, line: string) => {
    const numbers = line.split(/[L,]/).map((each) => Math.round(Number(each) * 100));
    const steps = numbers.slice(2).map((value, i) => text(value - numbers[i]));
    return `M${text(numbers[0])} ${text(numbers[1])}${steps.length > 0 ? "l" : ""}${steps.join(" ").replaceAll(" -", "-")}`;
  });
}

/** Vega's SVG made smaller, with ids that no other figure in the same page has. */
export function tidySvg(svg: string): string {
  const prefix = createHash("sha1").update(svg).digest("hex").slice(0, 8);
  return svg.replace(/<[^>]+>/g, (tag) =>
    tag
      .replace(/( id="|="url\(#)(?=clip|gradient)/g, `$1g${prefix}-`)
      .replace(/ d="([^"]{80,})"/, (_, path) => ` d="${compactPath(path)}"`),
  );
}
