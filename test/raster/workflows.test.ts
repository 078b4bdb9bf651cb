import { join } from "node:path";
import { expect, test } from "vitest";
import { read, read_raster } from "../../src/index.js";
import { expectClose, needs, scratchFolder, shared } from "../harness/index.js";

needs("shared")("temperatures by date", () => {
  const prism = (path) => shared("rhode-island/prism", path);
  const country = () => read_raster(prism("input_raster/to_clip/PRISM_tmean_stable_4kmD2_20200115_bil.bil"));

  test("the clip is the published one", async () => {
    const clip = (await country()).mask(await read(prism("input_raster/mask/states_southern_ne_bbox.shp")), {
      crop: true,
    });
    expect([clip.height, clip.width, clip.stats().count]).toEqual([47, 93, 3425]);
    expect(clip.stats().mean).toBeCloseTo(3.062505, 5);
    const path = join(scratchFolder(), "clip.tif");
    await clip.to_file(path);
    const ours = await read_raster(path);
    const published = await read_raster(
      prism("input_raster/clipped/clipped_PRISM_tmean_stable_4kmD2_20200115_bil.tif"),
    );
    expect(ours.band(1)).toEqual(published.band(1));
    expectClose(ours.transform, published.transform);
    expect(ours.crs.to_epsg()).toBe(4269);
  });

  test("zonal means by cell centre", async () => {
    const zones = (await country())
      .zonal_stats(await read(prism("input_raster/mask/states_southern_ne.shp")))
      .set_index("NAME");
    for (const [name, mean, count] of [
      ["Rhode Island", 3.475136, 235],
      ["Connecticut", 3.059404, 888],
      ["Massachusetts", 2.973173, 1583],
    ]) {
      expect(zones.loc(name, "count")).toBe(count);
      expect(zones.loc(name, "mean")).toBeCloseTo(mean, 5);
    }
  });
});
