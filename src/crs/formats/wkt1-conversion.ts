import { keyOfParameter, makeConversion } from "../conversion.js";
import { type Conversion, type Parameter, type ParameterKey, plainName } from "../definition.js";
import { findMethod, type Method, methodNamed } from "../methods.js";

/** WKT 1 and PROJ strings give several methods one name. Their parameters tell which is meant. */
export class LooseConversion {
  constructor(
    public method: Method,
    private parameters: readonly Parameter[],
  ) {}

  get(key: ParameterKey): number | undefined {
    return this.parameters.find(({ name }) => keyOfParameter(name) === key)?.value;
  }

  /** Removes a parameter and gives its value. */
  take(key: string): number | undefined {
    const matches = ({ name }: Parameter): boolean => keyOfParameter(name) === key || plainName(name) === key;
    const value = this.parameters.find(matches)?.value;
    this.parameters = this.parameters.filter((parameter) => !matches(parameter));
    return value;
  }

  set(name: string, value: number): void {
    this.take(keyOfParameter(name) as string);
    this.parameters = [...this.parameters, { name, value, quantity: "angle" }];
  }

  become(name: string): void {
    this.method = methodNamed(name) as Method;
  }

  /** Chooses among the variants of Lambert's conic, Mercator and the polar stereographic. */
  settleVariant(): void {
    const { proj, code } = this.method;
    if (code === 9801 || code === 9802) this.settleLambert();
    else if (proj === "merc")
      this.become(this.get("lat_1") ? "Mercator (variant B)" : "Mercator (variant A)");
    else if (proj === "stere" && Math.abs(this.get("lat_0") ?? 0) === 90) {
      const trueAtPole = Math.abs(this.get("lat_1") ?? 90) === 90;
      const sign = Math.sign(this.take(trueAtPole ? "lat_1" : "lat_0") ?? 1);
      if (!trueAtPole) this.set("standard_parallel_1", sign * Math.abs(this.get("lat_1") as number));
      this.become(`Polar Stereographic (variant ${trueAtPole ? "A" : "B"})`);
    } else if (proj.startsWith("omerc") && this.get("gamma") === undefined) {
      this.set("rectified_grid_angle", this.get("alpha") ?? 0);
    }
  }

  private settleLambert(): void {
    const first = this.get("lat_1") ?? this.get("lat_0") ?? 0;
    const scaled = (this.get("k_0") ?? 1) !== 1;
    if ((this.get("lat_2") ?? first) !== first) {
      return this.become(`Lambert Conic Conformal (${scaled ? "2SP Michigan" : "2SP"})`);
    }
    this.take("lat_2");
    if ((this.get("lat_0") ?? first) === first) {
      this.take("lat_1");
      this.set("latitude_of_origin", first);
      this.become("Lambert Conic Conformal (1SP)");
    } else if (scaled) {
      this.become("Lambert Conic Conformal (1SP variant B)");
    } else {
      this.set("standard_parallel_2", first);
      this.become("Lambert Conic Conformal (2SP)");
    }
  }

  /** Krovak and the transverse Mercator have a method for each way that their axes point. */
  settleOrientation(directions: readonly string[]): void {
    const { proj, name } = this.method;
    if (proj === "tmerc" && directions.join() === "west,south")
      this.become("Transverse Mercator (South Orientated)");
    if (proj.endsWith("krovak") && directions[0] === "south")
      this.become(name.replace(" (North Orientated)", ""));
  }

  finish(): Conversion {
    return makeConversion("unknown", this.method, this.parameters);
  }
}

/** The conversion that a WKT 1 PROJECTION means, and its axis directions, which `declared` gives if there are AXIS nodes. */
export function readWkt1Conversion(
  name: string,
  parameters: readonly Parameter[],
  declared: readonly string[] | undefined,
  isEsri: boolean,
): { conversion: Conversion; directions: readonly string[] } {
  const plain = plainName(name);
  const method = plain === "krovak" ? methodNamed("Krovak (North Orientated)") : findMethod(name);
  let directions = declared ?? ["east", "north"];
  if (method === undefined) return { conversion: makeConversion("unknown", name, parameters), directions };
  const loose = new LooseConversion(method, parameters);
  const latitude = loose.get("lat_0") ?? 0;
  if (plain === "polarstereographic" && Math.abs(latitude) !== 90) {
    loose.set("standard_parallel_1", loose.take("lat_0") ?? 0);
    loose.become("Polar Stereographic (variant B)");
  } else if (plain === "behrmann" && loose.get("lat_1") === undefined) {
    loose.set("standard_parallel_1", 30);
  } else if (plain === "orthographic" && isEsri) {
    loose.become("Orthographic (Spherical)");
  } else if (plain === "local" && (loose.get("alpha") || (loose.get("k_0") ?? 1) !== 1)) {
    loose.become("Local Orthographic");
  } else if (plain === "krovak") {
    const turned = `${loose.take("xscale")} ${loose.take("yscale")} ${loose.take("gamma")}`;
    if (turned === "1 1 0") directions = ["south", "west"];
    else if (!/^(-1 1 90|undefined)/.test(turned)) loose.set("XY_Plane_Rotation", 360);
  } else if (method.proj === "tmerc" && (method.code === 9808 || (loose.get("k_0") ?? 1) < 0)) {
    // Esri turns the map round with a negative scale.
    loose.set("scale_factor", Math.abs(loose.get("k_0") ?? 1));
    directions = ["west", "south"];
  }
  loose.settleVariant();
  loose.settleOrientation(directions);
  return { conversion: loose.finish(), directions };
}
