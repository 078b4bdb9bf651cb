"""Each job is (make fresh inputs, the timed call, numbers that sum up its result)."""

import subprocess
import sys
import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

COLD_START = """
import sys, geopandas
geopandas.read_file(sys.argv[1]).plot("Shape_Area", legend=True).figure.savefig(sys.argv[2])
"""


def jobs(request):
    data = Path(request.data)

    def xy(name):
        return np.fromfile(data / f"{name}.f64").reshape(2, -1)

    def points(name, crs):
        x, y = xy(name)
        return gpd.GeoDataFrame({"number": np.arange(len(x))}, geometry=gpd.points_from_xy(x, y), crs=crs)

    def frame(name):
        return gpd.read_parquet(data / f"{name}.parquet")

    def parcels():
        return frame("polygons")

    def target(extension):
        return Path(tempfile.mkdtemp(dir=request.out)) / f"out.{extension}"

    def areas(shapes):
        return [len(shapes), shapes.area.sum()]

    def parcel_sums(gdf):
        return [*areas(gdf), gdf["value"].sum(), gdf["name"].str.len().sum()]

    def is_picture(path):
        return [path.read_bytes()[1:4] == b"PNG" and path.stat().st_size > 5000]

    def within(left, right):
        return left, lambda pair: pair[0].sjoin(pair[1], predicate="within"), lambda j: [len(j), j["number"].sum(), j[right].sum()]

    def write(extension):
        def run(inputs):
            inputs[0].to_file(inputs[1])
            return inputs[1]

        return lambda: (parcels(), target(extension)), run, lambda path: parcel_sums(gpd.read_file(path))

    def plot(setup, *column, **options):
        def prepare():
            import matplotlib.pyplot as plt

            plt.close("all")
            return setup(), target("png")

        def run(inputs):
            inputs[0].plot(*column, **options).figure.savefig(inputs[1])
            return inputs[1]

        return prepare, run, is_picture

    def circles():
        i = np.arange(1, 2001)
        x, y = 900000 + 180000 * (0.7548776662466927 * i % 1), 120000 + 160000 * (0.5698402909980532 * i % 1)
        return gpd.GeoSeries.from_xy(x, y, crs=2263).buffer(2000), frame("boroughs")

    def cold_start(path):
        subprocess.run([sys.executable, "-c", COLD_START, request.boroughs, path], check=True)
        return path

    def zonal_setup():
        from rasterstats import zonal_stats

        return zonal_stats, frame("counties")

    def zonal_means(inputs):
        import rasterio

        # Reading the grid once is faster than giving rasterstats the path.
        with rasterio.open(data / "surface.tif") as raster:
            zones = inputs[0](inputs[1].geometry, raster.read(1), affine=raster.transform, nodata=-1, stats="mean")
        return [zone["mean"] for zone in zones if zone["mean"] is not None]

    def explore(gdf):
        gdf.explore("value", tiles=None).save(Path(request.out) / "folium.html")
        return len(gdf)

    def readings():
        return pd.read_csv(data / "readings.csv")

    return {
        "points_from_xy": (lambda: xy("city"), lambda c: gpd.points_from_xy(c[0], c[1]), lambda p: [len(p), p.x.sum()]),
        "sjoin_boroughs": within(lambda: (points("city", 2263), frame("boroughs")), "BoroCode"),
        "sjoin_counties": within(lambda: (points("country", 5070), frame("counties")), "index_right"),
        "sjoin_polygons": within(lambda: (points("left", 32618), parcels()), "code"),
        "sjoin_nearest": (
            lambda: (points("left", 32618), points("right", 32618)),
            lambda pair: pair[0].sjoin_nearest(pair[1], distance_col="gap"),
            lambda j: [len(j), j["gap"].sum()],
        ),
        "to_crs": (lambda: points("lonlat", 4326), lambda g: g.to_crs(32618), lambda g: [g.geometry.x.sum(), g.geometry.y.sum()]),
        "buffer_points": (lambda: points("left", 32618), lambda g: g.buffer(50), areas),
        "measures": (
            parcels,
            lambda g: (g.area, g.length, g.centroid, g.bounds),
            lambda r: [r[0].sum(), r[1].sum(), r[2].x.sum(), r[3]["maxy"].sum()],
        ),
        "convex_hull": (parcels, lambda g: g.convex_hull, areas),
        "simplify": (parcels, lambda g: g.simplify(10), areas),
        "buffer_polygons": (parcels, lambda g: g.buffer(10), areas),
        "overlay": (lambda: (frame("counties"), frame("grid")), lambda pair: pair[0].overlay(pair[1]), areas),
        "dissolve": (lambda: frame("counties"), lambda g: g.dissolve("state"), areas),
        "union_all": (circles, lambda pair: pair[1].intersection(pair[0].union_all()), areas),
        **{f"read_{e}": (lambda e=e: data / f"polygons.{e}", gpd.read_file, parcel_sums) for e in ["shp", "geojson", "fgb", "gpkg"]},
        "read_parquet": (lambda: "polygons", frame, parcel_sums),
        **{f"write_{e}": write(e) for e in ["shp", "geojson", "gpkg"]},
        "read_csv": (lambda: None, lambda _: readings(), lambda t: [len(t), t["value"].sum(), t["station"].nunique()]),
        "groupby": (readings, lambda t: t.groupby("station").agg({"value": "mean", "lat": "max"}), lambda t: [len(t), t["value"].sum(), t["lat"].sum()]),
        "merge": (
            lambda: (readings(), pd.read_csv(data / "stations.csv")),
            lambda pair: pair[0].merge(pair[1], on="station"),
            lambda t: [len(t), t["height"].sum()],
        ),
        "cold_start": (lambda: target("png"), cold_start, is_picture),
        "plot_polygons": plot(parcels, "value", legend=True),
        "plot_points": plot(lambda: points("city", 2263), markersize=1),
        "zonal_stats": (zonal_setup, zonal_means, lambda means: [len(means), sum(means)]),
        "explore": (parcels, explore, lambda rows: [rows]),
    }
