import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import {
  GeoSeries,
  LineString,
  MultiPolygon,
  Point,
  points_from_xy,
  Polygon,
  rasterize,
  read,
  read_raster,
} from "../../src/index.js";
import { expectClose, needs, python, scratchFolder, shared } from "../harness/index.js";
import { cellsOf, expectCells, hills } from "./fixtures.js";

let seed = 7;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const somewhere = () => [299950 + 1900 * random(), 4599950 + 1600 * random()];
const star = ([x, y], least, most) =>
  Array.from({ length: 9 }, (_, i) => {
    const [angle, radius] = [(2 * Math.PI * i) / 9, least + (most - least) * random()];
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });

// Some hang over the edge, some have holes, and some are smaller than a cell.
const polygons = [
  ...Array.from({ length: 12 }, somewhere).map((at) => new Polygon(star(at, 150, 400), [star(at, 20, 100)])),
  ...Array.from({ length: 4 }, (_, i) => new Polygon(star([300300 + 211 * i, 4600400], 5, 14))),
  new MultiPolygon([300400, 301100].map((x) => new Polygon(star([x, 4600900], 100, 300)))),
];
const lines = Array.from({ length: 8 }, () => new LineString(Array.from({ length: 3 }, somewhere)));
const points = Array.from({ length: 200 }, somewhere);
const layer = (geometries) => new GeoSeries(geometries, { crs: 32619 });

async function saved(raster) {
  const path = join(scratchFolder(), "grid.tif");
  await raster.to_file(path);
  return path;
}

const GRIDS = { "north-up": undefined, rotated: [29, 6, 299900, 5, -31, 4601400] };

for (const [name, transform] of Object.entries(GRIDS)) {
  needs("python")(`beside rasterio, on a ${name} grid`, () => {
    const dem = hills({ hole: true, transform });
    const masks = [
      {},
      { crop: true },
      { all_touched: true },
      { invert: true },
      { crop: true, all_touched: true },
    ];
    const burns = [{}, { all_touched: true }, { merge_alg: "add" }];
    const shapes = [...polygons, ...lines, ...points.slice(0, 20).map((at) => new Point(...at))];
    let peer;
    beforeAll(async () => {
      peer = python(
        `
        import numpy as np, rasterio, rasterio.mask, rasterio.features as features, shapely
        from rasterio.enums import MergeAlg
        from scipy.ndimage import map_coordinates
        src = rasterio.open(data["path"])
        shapes = list(shapely.from_wkt(data["shapes"]))
        def mask(options):
            cells, transform = rasterio.mask.mask(src, shapes[:3], filled=False, **options)
            return dict(cells=cells.filled(np.nan).ravel(), transform=transform[:6], width=cells.shape[2])
        def burn(all_touched=False, merge_alg="replace"):
            return features.rasterize(zip(shapes, range(1, 999)), src.shape, transform=src.transform, all_touched=all_touched, merge_alg=MergeAlg[merge_alg], dtype="int32").ravel()
        band = src.read(1, masked=True)
        cols, rows = ~src.transform * np.array(data["points"]).T
        classes = (band // 40).filled(0).astype("int32")
        result = dict(
            masks=[mask(options) for options in data["masks"]],
            burns=[burn(**options) for options in data["burns"]],
            nearest=[value.filled(np.nan)[0] if src.shape[0] > row >= 0 <= col < src.shape[1] else None for value, row, col in zip(src.sample(data["points"], masked=True), rows, cols)],
            bilinear=map_coordinates(band.filled(np.nan).astype(float), [rows - 0.5, cols - 0.5], order=1, cval=np.nan),
            patches=[[shapely.geometry.shape(shape).wkt, value] for shape, value in features.shapes(classes, ~band.mask, transform=src.transform)],
        )`,
        { path: await saved(dem), shapes: shapes.map(({ wkt }) => wkt), masks, burns, points },
      );
    });

    test.each(masks.map((options, i) => [options, i]))("mask %j", (options, i) => {
      const ours = dem.mask(layer(polygons.slice(0, 3)), options);
      expect(ours.width).toBe(peer.masks[i].width);
      expectClose(ours.transform, peer.masks[i].transform, 1e-12);
      expectCells(cellsOf(ours), peer.masks[i].cells);
    });

    test.each(burns.map((options, i) => [options, i]))("rasterize %j", (options, i) => {
      const value = shapes.map((_, row) => row + 1);
      expectCells(cellsOf(rasterize(layer(shapes), { like: dem, value, ...options })), peer.burns[i]);
    });

    test("sample, from another CRS too", () => {
      expect(peer.nearest).toContain(null);
      expectCells(dem.sample(points).to_list(), peer.nearest);
      const [x, y] = [0, 1].map((axis) => points.map((at) => at[axis]));
      expectCells(dem.sample(points_from_xy(x, y, { crs: 32619 }).to_crs(4326)).to_list(), peer.nearest);
      // SciPy has no value where one of the four cells is missing.
      const whole = (values) => values.filter((_, i) => peer.bilinear[i] !== null);
      expect(whole(points).length).toBeGreaterThan(120);
      expectCells(whole(dem.sample(points, { method: "bilinear" }).to_list()), whole(peer.bilinear), 1e-6);
    });

    test("polygonize", () => {
      const ours = dem.map((height) => Math.floor(height / 40)).polygonize();
      const theirs = GeoSeries.from_wkt(peer.patches.map(([wkt]) => wkt)).to_list();
      expect(ours.size).toBe(theirs.length);
      expect(ours.is_valid.to_list()).not.toContain(false);
      for (const { geometry, value } of ours) {
        const match = theirs.findIndex((patch) => patch.symmetric_difference(geometry).area < 1e-3);
        expect(peer.patches[match]?.[1]).toBe(value);
      }
    });
  });
}

needs("python")("zonal statistics", () => {
  const dem = hills({ hole: true });
  const classes = dem.reclassify([180, 220, 260]);
  const plain = ["count", "min", "max", "mean", "sum", "std", "median", "range", "percentile_90"];
  const weighted = { count: "count", min: "min", max: "max", mean: "mean", sum: "sum", std: "stdev" };
  let peer;
  beforeAll(async () => {
    peer = python(
      `
      import geopandas, shapely
      from exactextract import exact_extract
      from rasterstats import zonal_stats
      zones = geopandas.GeoDataFrame(geometry=shapely.from_wkt(data["zones"]), crs=32619)
      result = dict(
          plain=[zonal_stats(zones, data["dem"], stats=data["plain"], all_touched=touched) for touched in (False, True)],
          categories=zonal_stats(zones, data["classes"], categorical=True),
          weighted=[zone["properties"] for zone in exact_extract(data["dem"], zones, data["weighted"])],
          fractions=[zone["properties"] for zone in exact_extract(data["classes"], zones, ["unique", "frac", "count", "majority"])],
      )`,
      {
        zones: polygons.map(({ wkt }) => wkt),
        dem: await saved(dem),
        classes: await saved(classes),
        plain,
        weighted: Object.values(weighted),
      },
    );
  });

  test.each([false, true])("equal rasterstats', all_touched %s", (all_touched) => {
    const ours = dem.zonal_stats(layer(polygons), { stats: plain, all_touched });
    // rasterstats sums in float32.
    for (const name of plain)
      expectClose(
        ours.get(name).to_list(),
        peer.plain[Number(all_touched)].map((zone) => zone[name]),
        2e-6,
        1e-4,
      );
  });

  test("equal rasterstats' by category", () => {
    const ours = classes.zonal_stats(layer(polygons), { categorical: true });
    for (const name of ["0", "1", "2", "3"])
      expect(ours.get(name).to_list()).toEqual(peer.categories.map((zone) => zone[name] ?? 0));
  });

  test("equal exactextract's when weighted", () => {
    const ours = dem.zonal_stats(layer(polygons), { stats: Object.keys(weighted), weighted: true });
    // exactextract holds fractions in float32.
    for (const [name, theirs] of Object.entries(weighted))
      expectClose(
        ours.get(name).to_list(),
        peer.weighted.map((zone) => zone[theirs]),
        1e-6,
        1e-6,
      );
    const shares = [
      ...classes.zonal_stats(layer(polygons), { stats: "majority", categorical: true, weighted: true }),
    ];
    for (const [row, { unique, frac, count, majority }] of peer.fractions.entries()) {
      expectClose(
        unique.map((value) => shares[row][value] / count),
        frac,
        1e-6,
        1e-7,
      );
      expect(shares[row].majority).toBe(majority);
    }
  });
});

needs("python")("warping beside rasterio", () => {
  const dem = hills();
  const cases = [
    ...[4326, 3857, 3438].flatMap((crs) =>
      ["nearest", "bilinear", "cubic"].map((resampling) => ({ crs, resampling })),
    ),
    ...["nearest", "bilinear", "cubic", "average", "sum", "min", "max"].map((resampling) => ({
      width: 24,
      resampling,
    })),
    ...["nearest", "bilinear", "cubic"].map((resampling) => ({ width: 144, resampling })),
  ];
  let ours, peer;
  beforeAll(async () => {
    ours = cases.map(({ crs, ...options }) => (crs ? dem.to_crs(crs, options) : dem.resample(options)));
    peer = python(
      `
      import numpy as np, rasterio
      from rasterio.vrt import WarpedVRT
      from rasterio.warp import calculate_default_transform, Resampling, transform as project
      src = rasterio.open(data["path"])
      result = []
      for case in data["cases"]:
          crs = f"EPSG:{case.get('crs', 32619)}"
          if "crs" in case:
              transform, width, height = calculate_default_transform(src.crs, crs, src.width, src.height, *src.bounds)
              # GDAL guesses how far its kernel widens from the shape of each chunk, so tell it a cell's true size.
              corners = transform * (0.45 * width + np.array([0, 1, 0]), 0.45 * height + np.array([0, 0, 1]))
              spans = [np.hypot(*(axis[1:] - axis[0])) for axis in ~src.transform * np.array(project(crs, src.crs, *corners))]
              scales = dict(XSCALE=1 / spans[0], YSCALE=1 / spans[1])
          else:
              width, height = case["width"], case["width"] * 5 // 6
              transform, scales = src.transform * src.transform.scale(src.width / width), {}
          with WarpedVRT(src, crs=crs, transform=transform, width=width, height=height, resampling=Resampling[case["resampling"]], tolerance=1e-9, **scales) as view:
              result.append(dict(transform=transform[:6], size=[width, height], cells=view.read(1, masked=True).filled(np.nan).ravel()))`,
      { path: await saved(dem), cases },
    );
  });

  test.each(cases.map((options, i) => [options, i]))("%j", ({ resampling }, i) => {
    expect([ours[i].width, ours[i].height]).toEqual(peer[i].size);
    expectClose(ours[i].transform, peer[i].transform, 1e-7);
    expectCells(cellsOf(ours[i]), peer[i].cells, resampling === "nearest" ? 0 : 1e-3);
  });
});

needs("python", "shared")("GeoTIFFs", () => {
  test("are read back by rasterio as it reads the originals", async () => {
    const { raster: entries } = JSON.parse(readFileSync(shared("expected.json"), "utf8"));
    const pairs = [];
    // GDAL reads ASCII grids as float32, and takes the zipped BIL's nodata from another file.
    for (const { file } of entries.filter(({ file }) => !/\.(zip|asc)$/.test(file))) {
      const raster = await read_raster(shared(file), { raw: true });
      const hash = createHash("sha256");
      for (let band = 1; band <= raster.count; band++) hash.update(raster.band(band, { masked: false }));
      pairs.push([shared(file), await saved(raster), hash.digest("hex")]);
    }
    const differences = python(
      `
      import hashlib, numpy as np, pyproj, rasterio
      result = []
      for original, copy, digest in data:
          a, b = rasterio.open(original), rasterio.open(copy)
          same = dict(
              written=hashlib.sha256(b.read().tobytes()).hexdigest() == digest,
              # JPEG decoders round and smooth colours differently.
              cells=np.abs(a.read().astype(int) - b.read()).mean() < 0.5 if a.profile.get("compress") == "jpeg" else np.array_equal(a.read(), b.read(), equal_nan=True),
              masks=np.array_equal(a.read_masks(), b.read_masks()),
              dtypes=a.dtypes == b.dtypes,
              transform=np.allclose(a.transform, b.transform, rtol=1e-12, atol=0),
              nodata=str(a.nodata) == str(b.nodata),
              scaling=(a.scales, a.offsets) == (b.scales, b.offsets),
              # EPSG has respelled the name of one datum.
              crs=a.crs == b.crs or pyproj.CRS(a.crs.to_wkt().replace("WGS_84_spheroid", "WGS_84_ellipsoid")).equals(pyproj.CRS(b.crs), ignore_axis_order=True),
              layout=b.block_shapes[0] == (256, 256) and b.profile["compress"] == "deflate",
          )
          result += [f"{original}: {name}" for name in same if not same[name]]`,
      pairs,
    );
    expect(pairs.length).toBeGreaterThan(12);
    expect(differences).toEqual([]);
  });
});

needs("gdal")("terrain beside GDAL", () => {
  const dem = hills({ hole: true });
  const gdaldem = async (mode, ...flags) => {
    const out = join(scratchFolder(), "out.tif");
    execFileSync("gdaldem", [mode, await saved(dem), out, "-q", ...flags]);
    return cellsOf(await read_raster(out));
  };

  // gdaldem works in float32.
  test("slope", async () => {
    expectCells(cellsOf(dem.slope()), await gdaldem("slope"), 1e-4);
    expectCells(
      cellsOf(dem.slope({ units: "percent", z_factor: 0.5 })),
      await gdaldem("slope", "-p", "-s", "2"),
      1e-4,
    );
  });

  test("aspect", async () => expectCells(cellsOf(dem.aspect()), await gdaldem("aspect"), 0.02));

  test("hillshade", async () => {
    expectCells(cellsOf(dem.hillshade()), await gdaldem("hillshade"), 1);
    expectCells(
      cellsOf(dem.hillshade({ azimuth: 100, altitude: 20, z_factor: 3 })),
      await gdaldem("hillshade", "-az", "100", "-alt", "20", "-z", "3"),
      1,
    );
  });

  test("contours lie on gdal_contour's", async () => {
    const out = join(scratchFolder(), "contours.gpkg");
    execFileSync("gdal_contour", ["-q", "-a", "level", "-fl", "185.1", "240.1", await saved(hills()), out]);
    // GDAL carries its lines on for the half cell beyond the outermost centres.
    const theirs = (await read(out)).clip([300015, 4600015, 301785, 4601485]);
    const ours = hills().contours({ levels: [185.1, 240.1] });
    for (const level of [185.1, 240.1]) {
      const [a, b] = [ours, theirs].map((lines) => lines.filter((row) => row.level === level).union_all());
      expect(a.hausdorff_distance(b)).toBeLessThan(0.01);
      expectClose(a.length, b.length, 1e-5);
    }
  });
});
