// Makes the sample datasets out of the world-atlas, us-atlas and vega-datasets packages.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { feature } from "topojson-client";
import { columnFromGeoJson, rowToGeoJson } from "../../dist/src/geometry/codecs/index.js";
import { clipByRect } from "../../dist/src/ops/set-operations.js";
import { isValid, makeValid } from "../../dist/src/ops/validity.js";

const text = (path) => readFileSync(`node_modules/${path}`, "utf8");
const json = (path) => JSON.parse(text(path));
const vega = (file) => `vega-datasets/data/${file}`;
const save = (file, content) =>
  writeFileSync(`dist/datasets/${file}`, file.endsWith(".gz") ? gzipSync(content) : content);
const saveRows = (file, rows) => save(file, rows.map((row) => `${row.join()}\n`).join(""));
const cellsOf = (file, separator) =>
  text(vega(file))
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(separator));

function featuresOf(path, object) {
  const topology = json(path);
  return feature(topology, topology.objects[object]).features;
}

const rounded = (_, value) => (typeof value === "number" ? Number(value.toFixed(5)) : value);
const jumps = (ring) => ring.some(([x], i) => i > 0 && Math.abs(x - ring[i - 1][0]) > 180);

/** A ring drawn on the sphere, with its longitudes made continuous. One around the South Pole is closed there. */
function unwrapped(ring) {
  let previous = ring[0][0];
  const flat = ring.map(([x, y]) => [(previous = x + 360 * Math.round((previous - x) / 360)), y]);
  return Math.abs(previous - flat[0][0]) < 180
    ? flat
    : [...flat, [previous, -90], [flat[0][0], -90], flat[0]];
}

/** The atlases are spherical and snapped to a grid. On the plane they need cutting at 180° and mending. */
function planar(geometry) {
  const exact = JSON.parse(JSON.stringify(geometry, rounded));
  if (!exact.type.endsWith("Polygon")) return exact;
  const polygons = exact.type === "Polygon" ? [exact.coordinates] : exact.coordinates;
  const crosses = polygons.some((rings) => rings.some(jumps));
  const copies = polygons.flatMap((rings) => {
    if (!rings.some(jumps)) return [rings];
    const flat = rings.filter((ring) => ring.some(([, y]) => y > -89)).map(unwrapped);
    return [-360, 0, 360].map((shift) =>
      flat.map((ring) => ring.map(([x, y]) => [rounded("", x + shift), y])),
    );
  });
  let shape = columnFromGeoJson([crosses ? { type: "MultiPolygon", coordinates: copies } : exact], {
    onInvalid: "fix",
  });
  if (!isValid(shape)[0]) shape = makeValid(shape, "structure", false);
  return rowToGeoJson(crosses ? clipByRect(shape, [-180, -91, 180, 91]) : shape, 0);
}

function saveFeatures(file, features, propertiesOf) {
  const lines = features
    .map((item) => ({ type: "Feature", properties: propertiesOf(item), geometry: planar(item.geometry) }))
    // The grid leaves nothing of a place smaller than its cells.
    .filter(({ geometry }) => geometry.coordinates.length > 0)
    .map((item) => JSON.stringify(item));
  save(file, `{"type":"FeatureCollection","features":[\n${lines.join(",\n")}\n]}\n`);
}

export default function buildDatasets() {
  rmSync("dist/datasets", { recursive: true, force: true });
  mkdirSync("dist/datasets", { recursive: true });

  saveFeatures(
    "countries.geojson",
    featuresOf("world-atlas/countries-110m.json", "countries"),
    ({ id, properties }) => ({ iso_n3: id ?? null, name: properties.name }),
  );
  saveFeatures("land.geojson", featuresOf("world-atlas/land-110m.json", "land"), () => ({}));

  const states = featuresOf("us-atlas/counties-10m.json", "states").sort((a, b) => a.id - b.id);
  const stateNames = new Map(states.map(({ id, properties }) => [id, properties.name]));
  saveFeatures("us_states.geojson", states, ({ id, properties }) => ({ fips: id, name: properties.name }));
  const counties = featuresOf("us-atlas/counties-10m.json", "counties").sort((a, b) => a.id - b.id);
  saveFeatures("us_counties.geojson.gz", counties, ({ id, properties }) => ({
    fips: id,
    name: properties.name,
    state_fips: id.slice(0, 2),
    state: stateNames.get(id.slice(0, 2)),
  }));
  saveRows("us_unemployment.csv", [
    ["fips", "rate"],
    ...cellsOf("unemployment.tsv", "\t").map(([id, rate]) => [id.padStart(5, "0"), Number(rate)]),
  ]);
  saveRows("us_population.csv", [
    ["fips", "state", "population"],
    ...cellsOf("population_engineers_hurricanes.csv", ",").map(([state, id, people]) => [
      id.padStart(2, "0"),
      state,
      people,
    ]),
  ]);
  saveRows("us_capitals.csv", [
    ["city", "state", "lon", "lat"],
    ...json(vega("us-state-capitals.json")).map(({ city, state, lon, lat }) => [city, state, lon, lat]),
  ]);
  save("airports.csv", text(vega("airports.csv")));

  const quakes = json(vega("earthquakes.json")).features.map((quake) => ({
    ...quake,
    depth: quake.geometry.coordinates.pop(),
  }));
  saveFeatures("earthquakes.geojson", quakes, ({ id, depth, properties: { time, mag, place, type } }) => ({
    id,
    time: new Date(time),
    mag,
    depth_km: depth,
    place,
    type,
  }));
  saveFeatures("london_boroughs.geojson", featuresOf(vega("londonBoroughs.json"), "boroughs"), ({ id }) => ({
    name: id,
  }));
  saveFeatures("london_tube_lines.geojson", featuresOf(vega("londonTubeLines.json"), "line"), ({ id }) => ({
    line: id,
  }));

  // The matrix comes with south on the left and west at the top, so it is turned north up. Its place is the
  // extent that R's spatial packages give it (2667400, 6478700 in EPSG:27200), moved to EPSG:2193.
  const hill = json(vega("volcano.json"));
  const [width, height] = [hill.height, hill.width];
  const values = hill.values.map(
    (_, i) => hill.values[(i % width) * height + height - 1 - Math.floor(i / width)],
  );
  saveGrid("maunga_whau", { width, height, values, west: 1756970, south: 5917000, cell: 10 }, NZTM);
  const rain = json(vega("annual-precip.json"));
  saveGrid("precipitation", { ...rain, west: -180, south: rain.translate[1] - rain.height, cell: 1 }, WGS84);
}

const DEGREES = 'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]';
const WGS84 = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],${DEGREES}]`;
const NZTM =
  'PROJCS["NZGD_2000_New_Zealand_Transverse_Mercator",GEOGCS["GCS_NZGD_2000",DATUM["D_NZGD_2000",' +
  `SPHEROID["GRS_1980",6378137.0,298.257222101]],${DEGREES}],PROJECTION["Transverse_Mercator"],` +
  'PARAMETER["False_Easting",1600000.0],PARAMETER["False_Northing",10000000.0],PARAMETER["Central_Meridian",173.0],' +
  'PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]';

function saveGrid(name, { width, height, values, west, south, cell }, wkt) {
  const rows = Array.from({ length: height }, (_, row) =>
    values.slice(row * width, (row + 1) * width).join(" "),
  );
  save(
    `${name}.asc`,
    `ncols ${width}\nnrows ${height}\nxllcorner ${west}\nyllcorner ${south}\ncellsize ${cell}\n${rows.join("\n")}\n`,
  );
  save(`${name}.prj`, wkt);
}
