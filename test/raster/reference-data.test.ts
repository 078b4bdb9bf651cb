import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { raster_info, read_raster, sample_raster, Transformer } from "../../src/index.js";
import { expectClose, needs, shared } from "../harness/index.js";

needs("shared")("the reference rasters", () => {
  test("agree with expected.json", async () => {
    const { raster: entries } = JSON.parse(readFileSync(shared("expected.json"), "utf8"));
    expect(entries.length).toBeGreaterThan(15);
    for (const { file, width, height, count, epsg, transform, scale, offset, cell, ...entry } of entries) {
      const raster = await read_raster(shared(file), { raw: true });
      expect([raster.width, raster.height, raster.count], file).toEqual([width, height, count]);
      if (file.includes("olinda")) {
        // The file names no datum, only an ellipsoid and a null shift. GDAL's code is one of several that fit.
        expectClose(Transformer.from_crs(raster.crs, epsg).transform(...cell.centre), cell.centre, 0, 1e-3);
      } else if (epsg !== null) expect(raster.crs.to_epsg(), file).toBe(epsg);
      expectClose(raster.transform, transform, 1e-12);
      const info = await raster_info(shared(file));
      expect([info.scales[0], info.offsets[0]], file).toEqual([scale, offset]);

      const { min, max, mean } = raster.stats(1);
      if (file.endsWith(".zip")) {
        // GDAL takes another nodata from the .aux.xml, and averages the header's -3.4e38 in. The header itself gives the range.
        expectClose([min, max], [-12.475, 13.257], 1e-6);
        const stored = raster.band(1, { masked: false });
        expectClose(stored.reduce((sum, value) => sum + value, 0) / stored.length, entry.raw_min_max_mean[2]);
      } else {
        // GDAL reads ASCII grids as float32.
        expectClose(
          [min, max, mean],
          entry.raw_min_max_mean ?? [null, null, null],
          file.endsWith(".asc") ? 1e-7 : 1e-9,
        );
      }

      expectClose(raster.xy(cell.row, cell.col), cell.centre, 1e-12);
      expect(raster.index(...cell.centre), file).toEqual([cell.row, cell.col]);
      expectClose(raster.sample([cell.centre]).iloc(0), cell.raw, 1e-7);
      expectClose(
        (await sample_raster(shared(file), [cell.centre])).iloc(0),
        cell.raw && cell.raw * scale + offset,
        1e-7,
      );
    }
  });
});
