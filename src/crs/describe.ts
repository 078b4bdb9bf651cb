import { escapeHtml } from "../support/escape.js";
import { datumOf, type Definition } from "./definition.js";

const KINDS = { geographic: "Geographic 2D CRS", projected: "Projected CRS", local: "Engineering CRS" };

const LONGEST_AREA = 200;

/** Some areas list every country that they hold. `area_of_use` has the whole text. */
function shortened(area: string): string {
  if (area.length <= LONGEST_AREA) return area;
  const colon = area.indexOf(":");
  return colon > 0 && colon < LONGEST_AREA
    ? `${area.slice(0, colon)}.`
    : `${area.slice(0, area.lastIndexOf(" ", LONGEST_AREA))} …`;
}

function facts(definition: Definition): [label: string, text: string][] {
  const { name, axes, area } = definition;
  const rows: [string, string][] = [["Name", name]];
  for (const axis of axes) rows.push(["Axis", `${axis.name} [${axis.direction}], in ${axis.unit.name}`]);
  if (axes[0].direction === "north" && axes[1].direction === "east") {
    rows.push([
      "Order",
      `x is ${axes[1].name.toLowerCase()} and y is ${axes[0].name.toLowerCase()}, as everywhere in geonote`,
    ]);
  }
  if (area) rows.push(["Area of use", shortened(area.name)], ["Bounds", area.box.join(", ")]);
  if (definition.kind === "local") return rows;
  if (definition.kind === "projected") {
    const { name, method } = definition.conversion;
    if (name !== "unknown" && name !== definition.name) rows.push(["Projection", name]);
    rows.push(["Method", method]);
  }
  const datum = datumOf(definition);
  return [
    ...rows,
    ["Datum", datum.name],
    ["Ellipsoid", datum.ellipsoid.name],
    ["Prime meridian", datum.meridian.name],
  ];
}

/** A CRS for people to read. `label` is its code or the text it was made from. */
export function describeAsText(definition: Definition, label: string): string {
  const lines = facts(definition).map(([name, text]) => `${`${name}:`.padEnd(16)}${text}`);
  return [`<${KINDS[definition.kind]}: ${label}>`, ...lines].join("\n");
}

export function describeAsHtml(definition: Definition, label: string): string {
  const cell = "text-align:left;vertical-align:top;padding:2px 10px 2px 0";
  const rows = facts(definition).map(
    ([name, text]) =>
      `<tr><th style="${cell};white-space:nowrap">${name}</th><td style="${cell}">${escapeHtml(text)}</td></tr>`,
  );
  const title = `<strong>${escapeHtml(label)}</strong> · ${KINDS[definition.kind]}`;
  return `<div class="geonote-crs"><div>${title}</div><table style="margin:4px 0;max-width:52em;table-layout:auto">${rows.join("")}</table></div>`;
}
