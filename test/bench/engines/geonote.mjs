// Each job makes fresh inputs (`setup`), has a timed call (`run`), and sums up its result (`answer`).
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as geonote from "geonote";
import { readCoordinates } from "./coordinates.mjs";

const { GeoDataFrame, points_from_xy, read, read_batches, read_csv, read_raster, sample_raster } = geonote;

const COLD_START = `
import { read } from "geonote";
await (await read(process.argv[1])).plot("Shape_Area", { legend: true }).save(process.argv[2]);
`;

const sum = (frame, name) => Number(frame.get(name).sum());
const areas = (shapes) => [shapes.size, shapes.area.sum()];
const parcelSums = (gdf) => [...areas(gdf), sum(gdf, "value"), gdf.get("name").str.len().sum()];
const isPicture = (path) => [
  Number(readFileSync(path).toString("latin1", 1, 4) === "PNG" && readFileSync(path).length > 5000),
];
const bundleBytes = async (value) =>
  Buffer.byteLength(JSON.stringify(await value[Symbol.for("Jupyter.display")]()));

export default function jobs({ data, out, boroughs }) {
  const xy = (name) => readCoordinates(data, name);
  const points = (name, crs) => {
    const [x, y] = xy(name);
    const number = new Int32Array(x.length).map((_, i) => i);
    return new GeoDataFrame({ number }, { geometry: points_from_xy(x, y), crs });
  };
  const frame = (name) => read(join(data, `${name}.parquet`));
  const parcels = () => frame("polygons");
  const readings = () => read_csv(join(data, "readings.csv"));
  const target = (extension) => join(mkdtempSync(join(out, "w-")), `out.${extension}`);

  const within = (name, crs, polygons, column) => ({
    setup: async () => [points(name, crs), await frame(polygons)],
    run: ([left, right]) => left.sjoin(right, { predicate: "within" }),
    answer: (joined) => [joined.size, sum(joined, "number"), sum(joined, column)],
  });
  const reading = (extension) => ({
    run: () => read(join(data, `polygons.${extension}`)),
    answer: parcelSums,
  });
  const writing = (extension) => ({
    setup: async () => [await parcels(), target(extension)],
    run: ([gdf, path]) => gdf.to_file(path).then(() => path),
    answer: async (path) => parcelSums(await read(path)),
  });
  const plots = {
    polygons: [parcels, (gdf) => gdf.plot("value", { legend: true })],
    points: [() => points("city", 2263), (gdf) => gdf.plot({ markersize: 1 })],
    boroughs: [() => frame("boroughs"), (gdf) => gdf.plot("Shape_Area", { legend: true })],
  };
  const plotting = ([setup, plot]) => ({
    setup: async () => [await setup(), target("png")],
    run: ([gdf, path]) =>
      plot(gdf)
        .save(path)
        .then(() => path),
    answer: isPicture,
  });
  const notebookSize = ([setup, plot]) => ({
    setup,
    run: (gdf) => bundleBytes(plot(gdf)),
    answer: (bytes) => [bytes],
  });

  return {
    points_from_xy: {
      setup: () => xy("city"),
      run: ([x, y]) => points_from_xy(x, y),
      answer: (p) => [p.size, p.x.sum()],
    },
    sjoin_boroughs: within("city", 2263, "boroughs", "BoroCode"),
    sjoin_counties: within("country", 5070, "counties", "index_right"),
    sjoin_polygons: within("left", 32618, "polygons", "code"),
    sjoin_nearest: {
      setup: () => [points("left", 32618), points("right", 32618)],
      run: ([left, right]) => left.sjoin_nearest(right, { distance_col: "gap" }),
      answer: (joined) => [joined.size, sum(joined, "gap")],
    },
    to_crs: {
      setup: () => points("lonlat", 4326),
      run: (gdf) => gdf.to_crs(32618),
      answer: ({ geometry }) => [geometry.x.sum(), geometry.y.sum()],
    },
    buffer_points: { setup: () => points("left", 32618), run: (gdf) => gdf.buffer(50), answer: areas },
    measures: {
      setup: parcels,
      run: (gdf) => [gdf.area, gdf.length, gdf.centroid, gdf.bounds],
      answer: ([area, length, centroid, bounds]) => [
        area.sum(),
        length.sum(),
        centroid.x.sum(),
        sum(bounds, "maxy"),
      ],
    },
    convex_hull: { setup: parcels, run: (gdf) => gdf.convex_hull, answer: areas },
    simplify: { setup: parcels, run: (gdf) => gdf.simplify(10), answer: areas },
    buffer_polygons: { setup: parcels, run: (gdf) => gdf.buffer(10), answer: areas },
    overlay: {
      setup: () => Promise.all([frame("counties"), frame("grid")]),
      run: ([a, b]) => a.overlay(b),
      answer: areas,
    },
    dissolve: { setup: () => frame("counties"), run: (gdf) => gdf.dissolve("state"), answer: areas },
    union_all: {
      setup: async () => {
        const spread = (from, width, step) =>
          Array.from({ length: 2000 }, (_, i) => from + width * ((step * (i + 1)) % 1));
        const [x, y] = [
          spread(900000, 180000, 0.7548776662466927),
          spread(120000, 160000, 0.5698402909980532),
        ];
        return [points_from_xy(x, y, { crs: 2263 }).buffer(2000), await frame("boroughs")];
      },
      run: ([circles, land]) => land.intersection(circles.union_all()),
      answer: areas,
    },
    ...Object.fromEntries(
      ["shp", "geojson", "fgb", "gpkg", "parquet"].map((kind) => [`read_${kind}`, reading(kind)]),
    ),
    ...Object.fromEntries(["shp", "geojson", "gpkg"].map((kind) => [`write_${kind}`, writing(kind)])),
    read_csv: {
      run: readings,
      answer: (table) => [table.size, sum(table, "value"), table.get("station").nunique()],
    },
    groupby: {
      setup: readings,
      run: (table) => table.groupby("station").agg({ value: "mean", lat: "max" }),
      answer: (table) => [table.size, sum(table, "value"), sum(table, "lat")],
    },
    merge: {
      setup: async () => [await readings(), await read_csv(join(data, "stations.csv"))],
      run: ([left, right]) => left.merge(right, { on: "station" }),
      answer: (table) => [table.size, sum(table, "height")],
    },
    cold_start: {
      setup: () => target("png"),
      run: (path) => {
        execFileSync(process.execPath, ["--input-type=module", "-e", COLD_START, boroughs, path], {
          cwd: import.meta.dirname,
        });
        return path;
      },
      answer: isPicture,
    },
    plot_polygons: plotting(plots.polygons),
    plot_points: plotting(plots.points),
    zonal_stats: {
      setup: () => frame("counties"),
      run: async (zones) =>
        (await read_raster(join(data, "surface.tif"))).zonal_stats(zones, { stats: ["mean"] }),
      answer: (zones) => [zones.get("mean").count(), sum(zones, "mean")],
    },

    ...Object.fromEntries(Object.entries(plots).map(([name, plot]) => [`size_${name}`, notebookSize(plot)])),
    explore: {
      setup: parcels,
      run: (gdf) =>
        gdf
          .explore("value", { tiles: null })
          .save(join(out, "geonote.html"))
          .then(() => gdf.size),
      answer: (rows) => [rows],
    },
    read_large: { run: () => read(join(data, "large.geojson")), answer: (gdf) => [gdf.size] },
    batches_large: {
      run: async () => {
        let rows = 0;
        for await (const batch of read_batches(join(data, "large.geojson"))) rows += batch.size;
        return rows;
      },
      answer: (rows) => [rows],
    },
    sample_large: {
      setup: () => points("probes", 5070),
      run: (probes) => sample_raster(join(data, "large.tif"), probes),
      answer: (values) => [values.sum()],
    },
  };
}
