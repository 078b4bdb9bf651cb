/**
 * The jobs. `target` is GeoPandas' time over ours, at least. `grows` marks those whose input follows the
 * scale, and `tolerance` is how far the answers may differ, relatively, where it is not 1e-9.
 */
export const JOBS = [
  { id: "points_from_xy", title: "`points_from_xy`, 1M", target: 20, grows: true },
  { id: "sjoin_boroughs", title: "`sjoin`, 1M points within the five boroughs", target: 4, grows: true },
  { id: "sjoin_counties", title: "`sjoin`, 1M points within 3,000 counties", target: 4, grows: true },
  { id: "sjoin_polygons", title: "`sjoin`, 100k points within 100k polygons", grows: true },
  { id: "sjoin_nearest", title: "`sjoin_nearest`, 100k by 100k points", target: 2.5, grows: true },
  { id: "to_crs", title: "`to_crs`, 1M points", target: 2, grows: true },
  { id: "buffer_points", title: "`buffer`, 100k points", target: 5, grows: true },
  {
    id: "measures",
    title: "`area`, `length`, `centroid`, `bounds`, 100k polygons",
    target: 2.5,
    grows: true,
  },
  { id: "convex_hull", title: "`convex_hull`, 100k polygons", target: 4, grows: true },
  { id: "simplify", title: "`simplify`, 100k polygons", target: 1.3, grows: true },
  // GEOS versions differ slightly in how they join a buffer's segments.
  { id: "buffer_polygons", title: "`buffer`, 100k polygons", target: 1.3, grows: true, tolerance: 1e-6 },
  { id: "overlay", title: "`overlay`, counties with a grid", target: 1.3 },
  { id: "dissolve", title: "`dissolve`, counties to states", target: 1.3 },
  { id: "union_all", title: "`union_all` of 2,000 circles, then intersect the boroughs", target: 1 },
  { id: "read_shp", title: "read shapefile, 100k polygons", target: 3, grows: true },
  { id: "read_geojson", title: "read GeoJSON, 100k polygons", target: 3, grows: true },
  { id: "read_fgb", title: "read FlatGeobuf, 100k polygons", target: 3, grows: true },
  { id: "read_parquet", title: "read GeoParquet, 100k polygons", target: 2, grows: true },
  { id: "read_gpkg", title: "read GeoPackage, 100k polygons", target: 1, grows: true },
  { id: "write_shp", title: "write shapefile, 100k polygons", target: 2, grows: true },
  { id: "write_geojson", title: "write GeoJSON, 100k polygons", target: 2, grows: true },
  { id: "write_gpkg", title: "write GeoPackage, 100k polygons", target: 1, grows: true },
  { id: "read_csv", title: "read CSV, 1M rows", target: 1, grows: true },
  { id: "groupby", title: "`groupby`, 1M rows", target: 1, grows: true },
  { id: "merge", title: "`merge`, 1M rows", target: 1, grows: true },
  { id: "cold_start", title: "new process: import, read the boroughs, plot to PNG", target: 1.5 },
  { id: "plot_polygons", title: "plot 100k polygons to PNG", target: 8, grows: true },
  { id: "plot_points", title: "plot 1M points to PNG", target: 20, grows: true },
  // The grid is float32, which rasterstats also sums in.
  {
    id: "zonal_stats",
    title: "zonal means, 3,000 counties on 4,000² cells (peer: rasterstats)",
    target: 10,
    tolerance: 1e-6,
  },
];

/** The engines that can be compared. geonote is timed against the first of the others. */
export const ENGINES = ["geonote", "geopandas", "turf", "duckdb", "sedonadb"];
