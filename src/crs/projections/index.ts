import { lambertConic, mercator, polarStereographic } from "./conformal.js";
import { albers, cylindricalEqualArea, lambertAzimuthal } from "./equal-area.js";
import { gnomonic } from "./gnomonic.js";
import { krovak } from "./krovak.js";
import { longTail } from "./long-tail.js";
import { orthographic, verticalPerspective } from "./perspective.js";
import { fromForward, type Projection, type Shape } from "./projection.js";
import { transverseMercator } from "./transverse-mercator.js";
import { worldFormula } from "./world.js";

const OWN: Readonly<Record<string, (shape: Shape) => Projection>> = {
  tmerc: transverseMercator,
  merc: mercator,
  lcc: lambertConic,
  aea: albers,
  laea: lambertAzimuthal,
  cea: cylindricalEqualArea,
  gnom: gnomonic,
  krovak,
  mod_krovak: krovak,
  ortho: orthographic,
  nsper: verticalPerspective,
};

export function makeProjection(shape: Shape): Projection {
  if (shape.proj === "stere" && Math.abs(shape.values.lat_0) === 90) return polarStereographic(shape);
  const formula = worldFormula(shape);
  return formula ? fromForward(formula) : (OWN[shape.proj] ?? longTail)(shape);
}
