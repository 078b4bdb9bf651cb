import {
  type Conversion,
  type Parameter,
  type ParameterKey,
  plainName,
  type Quantity,
} from "./definition.js";

/** A projection method under its names in each dialect. */
export interface Method {
  readonly name: string;
  /** EPSG's code, if it has one. */
  readonly code?: number;
  /** PROJ's name, followed by the flags that select this variant. */
  readonly proj: string;
  readonly gdal?: string;
  readonly esri?: string;
  /** Each parameter with its EPSG code, or its name if it has no code. */
  readonly parameters: readonly (readonly [ParameterKey, number | string])[];
}

export const PARAMETER_NAMES: Readonly<Record<number, string>> = {
  1036: "Co-latitude of cone axis",
  1038: "Ellipsoid scaling factor",
  1039: "Projection plane origin height",
  8801: "Latitude of natural origin",
  8802: "Longitude of natural origin",
  8805: "Scale factor at natural origin",
  8806: "False easting",
  8807: "False northing",
  8811: "Latitude of projection centre",
  8812: "Longitude of projection centre",
  8813: "Azimuth at projection centre",
  8814: "Angle from Rectified to Skew Grid",
  8815: "Scale factor at projection centre",
  8816: "Easting at projection centre",
  8817: "Northing at projection centre",
  8818: "Latitude of pseudo standard parallel",
  8819: "Scale factor on pseudo standard parallel",
  8821: "Latitude of false origin",
  8822: "Longitude of false origin",
  8823: "Latitude of 1st standard parallel",
  8824: "Latitude of 2nd standard parallel",
  8826: "Easting at false origin",
  8827: "Northing at false origin",
  8830: "Initial longitude",
  8831: "Zone width",
  8832: "Latitude of standard parallel",
  8833: "Longitude of origin",
  8834: "Latitude of topocentric origin",
  8835: "Longitude of topocentric origin",
  8840: "Viewpoint height",
};

const FALSE = { x_0: 8806, y_0: 8807 };
const MERIDIAN = { lon_0: 8802, ...FALSE };
const ORIGIN = { lat_0: 8801, ...MERIDIAN };
const SCALED = { lat_0: 8801, lon_0: 8802, k_0: 8805, ...FALSE };
const PARALLEL = { lat_1: 8823, ...MERIDIAN };
const CONIC = { lat_0: 8821, lon_0: 8822, lat_1: 8823, lat_2: 8824, x_0: 8826, y_0: 8827 };
const OBLIQUE = { lat_0: 8811, lon_0: 8812, alpha: 8813 };
const KROVAK = { lat_0: 8811, lon_0: 8833, alpha: 1036, lat_1: 8818, k_0: 8819, ...FALSE };
const SATELLITE = { lon_0: 8802, h: "Satellite Height", ...FALSE };

type Codes = Partial<Record<ParameterKey, number | string>>;

function method(name: string, code: number, proj: string, codes: Codes, gdal?: string, esri = gdal): Method {
  const parameters = Object.entries(codes) as [ParameterKey, number | string][];
  return {
    name,
    code: code || undefined,
    proj,
    parameters,
    gdal: gdal || undefined,
    esri: esri || undefined,
  };
}

/** A method that EPSG does not list, and that both WKT 1 dialects name alike. */
function world(name: string, proj: string, codes: Codes = MERIDIAN): Method {
  return method(name, 0, proj, codes, name.replaceAll(" ", "_"));
}

/** Where several share a name in some dialect, the first is the usual one and the reader tells them apart. */
// prettier-ignore
export const METHODS: readonly Method[] = [
  method("Transverse Mercator", 9807, "tmerc", SCALED, "Transverse_Mercator"),
  method("Transverse Mercator (South Orientated)", 9808, "tmerc", SCALED, "Transverse_Mercator_South_Orientated"),
  method("Lambert Conic Conformal (2SP)", 9802, "lcc", CONIC, "Lambert_Conformal_Conic_2SP", "Lambert_Conformal_Conic"),
  method("Lambert Conic Conformal (1SP)", 9801, "lcc", SCALED, "Lambert_Conformal_Conic_1SP", "Lambert_Conformal_Conic"),
  method("Lambert Conic Conformal (1SP variant B)", 1102, "lcc", { lat_1: 8801, k_0: 8805, lat_0: 8821, lon_0: 8822, x_0: 8826, y_0: 8827 }),
  method("Lambert Conic Conformal (2SP Michigan)", 1051, "lcc", { ...CONIC, k_0: 1038 }, "", "Lambert_Conformal_Conic"),
  method("Lambert Conic Conformal (2SP Belgium)", 9803, "lcc", CONIC, "Lambert_Conformal_Conic_2SP_Belgium"),
  method("Albers Equal Area", 9822, "aea", CONIC, "Albers_Conic_Equal_Area", "Albers"),
  method("Equidistant Conic", 1119, "eqdc", CONIC, "Equidistant_Conic"),
  method("Mercator (variant A)", 9804, "merc", SCALED, "Mercator_1SP", "Mercator"),
  method("Mercator (variant B)", 9805, "merc", PARALLEL, "Mercator_2SP", "Mercator"),
  method("Popular Visualisation Pseudo Mercator", 1024, "webmerc", ORIGIN, "", "Mercator_Auxiliary_Sphere"),
  method("Stereographic", 0, "stere", SCALED, "Stereographic"),
  method("Polar Stereographic (variant A)", 9810, "stere", SCALED, "Polar_Stereographic", "Polar_Stereographic_Variant_A"),
  method("Polar Stereographic (variant B)", 9829, "stere", { lat_1: 8832, lon_0: 8833, ...FALSE }, "Polar_Stereographic", "Stereographic_North_Pole"),
  method("Oblique Stereographic", 9809, "sterea", SCALED, "Oblique_Stereographic", "Double_Stereographic"),
  method("Lambert Azimuthal Equal Area", 9820, "laea", ORIGIN, "Lambert_Azimuthal_Equal_Area"),
  method("Lambert Azimuthal Equal Area (Spherical)", 1027, "laea +R_A", ORIGIN, "Lambert_Azimuthal_Equal_Area"),
  method("Azimuthal Equidistant", 1125, "aeqd", ORIGIN, "Azimuthal_Equidistant"),
  method("Modified Azimuthal Equidistant", 9832, "aeqd", ORIGIN, "Azimuthal_Equidistant"),
  method("Guam Projection", 9831, "aeqd +guam", ORIGIN),
  method("Orthographic", 9840, "ortho", ORIGIN, "Orthographic", "Local"),
  method("Orthographic (Spherical)", 0, "ortho +f=0", ORIGIN, "", "Orthographic"),
  method("Local Orthographic", 1130, "ortho", { ...OBLIQUE, k_0: 8815, x_0: 8816, y_0: 8817 }, "", "Local"),
  method("Vertical Perspective", 9838, "nsper", { lat_0: 8834, lon_0: 8835, h: 8840, ...FALSE }, "", "Vertical_Near_Side_Perspective"),
  method("Geostationary Satellite (Sweep Y)", 0, "geos", SATELLITE, "Geostationary_Satellite"),
  method("Geostationary Satellite (Sweep X)", 0, "geos +sweep=x", SATELLITE),
  method("Hotine Oblique Mercator (variant B)", 9815, "omerc", { ...OBLIQUE, gamma: 8814, k_0: 8815, x_0: 8816, y_0: 8817 }, "Hotine_Oblique_Mercator_Azimuth_Center", "Rectified_Skew_Orthomorphic_Center"),
  method("Hotine Oblique Mercator (variant A)", 9812, "omerc +no_uoff", { ...OBLIQUE, gamma: 8814, k_0: 8815, ...FALSE }, "Hotine_Oblique_Mercator", "Rectified_Skew_Orthomorphic_Natural_Origin"),
  method("Laborde Oblique Mercator", 9813, "labrd", { ...OBLIQUE, k_0: 8815, ...FALSE }, "Laborde_Oblique_Mercator"),
  method("Krovak (North Orientated)", 1041, "krovak", KROVAK, "Krovak"),
  method("Krovak", 9819, "krovak", KROVAK, "Krovak"),
  method("Krovak Modified (North Orientated)", 1043, "mod_krovak", KROVAK),
  method("Krovak Modified", 1042, "mod_krovak", KROVAK),
  method("Cassini-Soldner", 9806, "cass", ORIGIN, "Cassini_Soldner", "Cassini"),
  method("American Polyconic", 9818, "poly", ORIGIN, "Polyconic"),
  method("Bonne", 9827, "bonne", { lat_1: 8801, ...MERIDIAN }, "Bonne"),
  method("New Zealand Map Grid", 9811, "nzmg", ORIGIN, "New_Zealand_Map_Grid"),
  method("Colombia Urban", 1052, "col_urban", { ...ORIGIN, h: 1039 }, "", "IGAC_Plano_Cartesiano"),
  method("Lambert Cylindrical Equal Area", 9835, "cea", PARALLEL, "Cylindrical_Equal_Area"),
  method("Lambert Cylindrical Equal Area (Spherical)", 9834, "cea +R_A", PARALLEL, "Cylindrical_Equal_Area"),
  method("Equidistant Cylindrical", 1028, "eqc", { ...PARALLEL, lat_0: 8801 }, "Equirectangular", "Equidistant_Cylindrical"),
  method("Equidistant Cylindrical (Spherical)", 1029, "eqc", { ...PARALLEL, lat_0: 8801 }, "Equirectangular", "Equidistant_Cylindrical"),
  method("Equal Earth", 1078, "eqearth", MERIDIAN, "", "Equal_Earth"),
  method("Van Der Grinten", 0, "vandg", MERIDIAN, "VanDerGrinten", "Van_der_Grinten_I"),
  method("Interrupted Goode Homolosine", 0, "igh", MERIDIAN, "Interrupted_Goode_Homolosine"),
  world("Gnomonic", "gnom", ORIGIN),
  world("Robinson", "robin"),
  world("Mollweide", "moll"),
  world("Sinusoidal", "sinu"),
  world("Miller Cylindrical", "mill"),
  world("Gall Stereographic", "gall"),
  world("Compact Miller", "comill"),
  world("Patterson", "patterson"),
  world("Times", "times"),
  world("Eckert I", "eck1"),
  world("Eckert II", "eck2"),
  world("Eckert III", "eck3"),
  world("Eckert IV", "eck4"),
  world("Eckert V", "eck5"),
  world("Eckert VI", "eck6"),
  world("Wagner IV", "wag4"),
  world("Wagner V", "wag5"),
  world("Wagner VII", "wag7"),
  world("Natural Earth", "natearth"),
  world("Natural Earth II", "natearth2"),
  world("Aitoff", "aitoff"),
  world("Hammer Aitoff", "hammer"),
  world("Quartic Authalic", "qua_aut"),
  world("Flat Polar Quartic", "mbtfpq"),
  world("Craster Parabolic", "crast"),
  world("Kavrayskiy VII", "kav7"),
  world("Loximuthal", "loxim", ORIGIN),
  world("Winkel I", "wink1", PARALLEL),
  world("Winkel II", "wink2", PARALLEL),
  world("Winkel Tripel", "wintri", PARALLEL),
];

/** Older and vendors' names for the methods above. */
const SYNONYMS: Readonly<Record<string, string>> = {
  gausskruger: "Transverse Mercator",
  transversemercatorcomplex: "Transverse Mercator",
  transversemercator3d: "Transverse Mercator",
  mercator1spspherical: "Popular Visualisation Pseudo Mercator",
  stereographicsouthpole: "Polar Stereographic (variant B)",
  polarstereographicvariantb: "Polar Stereographic (variant B)",
  hotineobliquemercatorazimuthnaturalorigin: "Hotine Oblique Mercator (variant A)",
  obliquemercator: "Hotine Oblique Mercator (variant B)",
  platecarree: "Equidistant Cylindrical (Spherical)",
  behrmann: "Lambert Cylindrical Equal Area",
};

export function methodNamed(name: string): Method | undefined {
  return METHODS.find((known) => known.name === name);
}

/** The method that a name means in any dialect. */
export function findMethod(name: string): Method | undefined {
  const plain = plainName(name);
  if (Object.hasOwn(SYNONYMS, plain)) return methodNamed(SYNONYMS[plain]);
  const by = (dialect: "name" | "gdal" | "esri"): Method | undefined =>
    METHODS.find((known) => plain !== "" && plainName(known[dialect] ?? "") === plain);
  return methodNamed(name) ?? by("name") ?? by("gdal") ?? by("esri");
}

export function quantityOfKey(key: ParameterKey): Quantity {
  return key === "k_0" ? "scale" : key === "x_0" || key === "y_0" || key === "h" ? "length" : "angle";
}

export function parameterName(code: number | string): string {
  return typeof code === "number" ? PARAMETER_NAMES[code] : code;
}

/** Every parameter of a conversion, under its EPSG name. */
export function parametersOf({ method, values, others }: Conversion): (Parameter & { key?: ParameterKey })[] {
  const known = (methodNamed(method)?.parameters ?? []).map(([key, code]) => ({
    key,
    name: parameterName(code),
    code: typeof code === "number" ? code : undefined,
    value: values[key] ?? 0,
    quantity: quantityOfKey(key),
  }));
  return [...known, ...others];
}
