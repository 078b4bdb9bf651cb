import { quote } from "../../support/errors.js";
import { DefinitionFault } from "./wkt-tree.js";

const HARMLESS = ["no_defs", "type", "wktext", "vunits", "vto_meter", "geoidgrids", "geoid_crs"];

/** The words of a PROJ string. Each is removed as it is used, so that none is ignored unawares. */
export class Words {
  readonly left = new Map<string, string>();

  constructor(text: string) {
    for (const word of text
      .replace(/\s*=\s*/g, "=")
      .trim()
      .split(/\s+/)) {
      const [name, value = ""] = word.replace(/^\+/, "").split("=");
      if (!HARMLESS.includes(name) && name !== "") this.left.set(name, value);
    }
  }

  text(name: string): string | undefined {
    const value = this.left.get(name);
    this.left.delete(name);
    return value;
  }

  number(name: string): number | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : parseNumber(name, text);
  }

  choice<T>(name: string, choices: ReadonlyMap<string, T>): T | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    for (const [known, value] of choices) if (known.toLowerCase() === text.toLowerCase()) return value;
    throw new DefinitionFault(`+${name}=${text} is not one of ${[...choices.keys()].join(", ")}`);
  }

  defaults(values: Record<string, number>): void {
    for (const [name, value] of Object.entries(values)) {
      if (!this.left.has(name) && !(name === "k" && this.left.has("k_0"))) this.left.set(name, String(value));
    }
  }
}

/** A number, or an angle such as 46d57'8.66"N. */
export function parseNumber(name: string, text: string): number {
  if (text !== "" && Number.isFinite(Number(text))) return Number(text);
  const angle = /^(-?)([\d.]+)(?:d(?:([\d.]+)'(?:([\d.]+)")?)?)?([NSEW]?)$/i.exec(text);
  const degrees = angle ? Number(angle[2]) + Number(angle[3] ?? 0) / 60 + Number(angle[4] ?? 0) / 3600 : NaN;
  if (!angle || Number.isNaN(degrees))
    throw new DefinitionFault(`+${name} must be a number, but it is ${quote(text)}`);
  return angle[1] === "-" || /[SW]/i.test(angle[5]) ? -degrees : degrees;
}
