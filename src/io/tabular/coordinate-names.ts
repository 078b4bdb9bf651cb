type Spelling = readonly [x: string, y: string];

const LONGITUDE =
  "longitude|longitudine|longitud|langengrad|laengengrad|lange|long|lon|lng|долгота|经度|経度";
const LATITUDE = "latitude|lattitude|latitudine|latitud|breitengrad|breite|lat|широта|纬度|緯度";
const UNITS = /(dd|deg|degrees?|decimaldegrees|wgs84|m)?/.source;

/** From the surest to the least sure. The groups are what stands before and after, which a pair must share. */
const SPELLINGS: Spelling[] = [
  [`^()(?:${LONGITUDE})${UNITS}e?$`, `^()(?:${LATITUDE})${UNITS}n?$`],
  ["^()(?:x|easting|rechtswert)(m?)$", "^()(?:y|northing|hochwert)(m?)$"],
  ["^(.*?)(?:longitude|longitud|long|lon|lng)(.*)$", "^(.*?)(?:latitude|latitud|lat)(.*)$"],
  ["^(.*?)easting(.*)$", "^(.*?)northing(.*)$"],
  [
    "^(point|coord|coordinate|utm|pos|centroid|)x(coord|coordinate|utm|)$",
    "^(point|coord|coordinate|utm|pos|centroid|)y(coord|coordinate|utm|)$",
  ],
];

function plain(name: string): string {
  return name
    .slice(0, 100)
    .replace(/[ä]/gi, "a")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function pairsSpelled(names: readonly string[], spelling: Spelling): [string, string][] {
  const [xs, ys] = spelling.map((source) => {
    const pattern = new RegExp(source);
    return names.map((name) => pattern.exec(plain(name))?.slice(1).join("|"));
  });
  return names.flatMap((name, i) => {
    const partner = xs[i] === undefined ? -1 : ys.findIndex((key, k) => k !== i && key === xs[i]);
    return partner < 0 ? [] : [[name, names[partner]]];
  });
}

/** The pairs of columns that are named like x and y coordinates, in the surest spelling that any has. */
export function coordinatePairs(names: readonly string[]): [x: string, y: string][] {
  return SPELLINGS.map((spelling) => pairsSpelled(names, spelling)).find((pairs) => pairs.length > 0) ?? [];
}

export function isLonLatPair(x: string, y: string): boolean {
  return [SPELLINGS[0], SPELLINGS[2]].some((spelling) => pairsSpelled([x, y], spelling)[0]?.[0] === x);
}
