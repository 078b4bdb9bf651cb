"""Writes the seeded inputs that every engine reads. Usage: make_data.py FOLDER KIND [ARGUMENT...]"""

import sys
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import rasterio
import shapely
from rasterio.transform import from_bounds

UTM = 32618
VERTICES = 16


def scattered(rng, bounds, count):
    return rng.uniform(bounds[0], bounds[2], count), rng.uniform(bounds[1], bounds[3], count)


def polygons(rng, bounds, count):
    """Irregular star-shaped polygons about 100 m across."""
    x, y = scattered(rng, bounds, count)
    angles = (np.arange(VERTICES) + rng.uniform(0, 0.8, (count, VERTICES))) * 2 * np.pi / VERTICES
    radii = rng.uniform(35, 60, (count, VERTICES))
    rings = np.stack([x[:, None] + radii * np.cos(angles), y[:, None] + radii * np.sin(angles)], axis=-1)
    columns = {
        "code": np.arange(count),
        "value": rng.normal(50, 15, count).round(3),
        "name": [f"parcel {i}" for i in range(count)],
        "use": rng.choice(["housing", "farm", "forest", "industry", "park"], count),
    }
    return gpd.GeoDataFrame(columns, geometry=shapely.polygons(rings.round(3)), crs=UTM)


def counties(topology):
    """The counties of the contiguous United States."""
    frame = gpd.read_file(topology, layer="counties").set_crs(4326, allow_override=True)
    frame["state"] = frame["id"].str[:2]
    frame = frame[(frame.state < "60") & ~frame.state.isin(["02", "15"])].to_crs(5070)
    frame.geometry = frame.make_valid(method="structure", keep_collapsed=False)
    return frame[~frame.is_empty].reset_index(drop=True).assign(position=lambda kept: kept.index)


def write_raster(path, size, bounds, **profile):
    """A smooth float32 surface, written in strips."""
    transform = from_bounds(*bounds, size, size)
    shape = dict(width=size, height=size, count=1, dtype="float32", crs=5070, transform=transform)
    across = (np.cos(np.arange(size) / 170) * 40).astype("float32")
    with rasterio.open(path, "w", driver="GTiff", tiled=True, **shape, **profile) as raster:
        for top in range(0, size, 512):
            down = (np.sin(np.arange(top, min(size, top + 512)) / 230) * 60 + 200).astype("float32")
            raster.write((down[:, None] + across).round(), 1, window=((top, top + len(down)), (0, size)))


def main_inputs(folder, scale, boroughs_path, topology):
    scale = float(scale)
    rng = np.random.default_rng(1)
    many, some = int(1_000_000 * scale), int(100_000 * scale)
    # The extent grows with the scale, so that the density stays the same.
    side = 50_000 * scale**0.5
    extent = (500_000, 4_400_000, 500_000 + side, 4_400_000 + side)

    boroughs, us = gpd.read_file(boroughs_path), counties(topology)
    boroughs.to_parquet(folder / "boroughs.parquet")
    us.to_parquet(folder / "counties.parquet")
    x0, y0, x1, y1 = us.total_bounds
    cells = [shapely.box(x, y, x + 50_000, y + 50_000) for x in np.arange(x0, x1, 50_000) for y in np.arange(y0, y1, 50_000)]
    gpd.GeoDataFrame({"cell": range(len(cells))}, geometry=cells, crs=5070).to_parquet(folder / "grid.parquet")
    write_raster(folder / "surface.tif", 4000, us.total_bounds)

    for name, bounds, count in [
        ("city", boroughs.total_bounds, many),
        ("country", us.total_bounds, many),
        ("lonlat", (-78, 36, -72, 44), many),
        ("left", extent, some),
        ("right", extent, some),
    ]:
        np.concatenate(scattered(rng, bounds, count)).tofile(folder / f"{name}.f64")

    parcels = polygons(rng, extent, some)
    parcels.to_parquet(folder / "polygons.parquet")
    for extension in ["shp", "geojson", "fgb", "gpkg"]:
        parcels.to_file(folder / f"polygons.{extension}")

    stations = np.array([f"S{i:05}" for i in range(10_000)])
    lon, lat = scattered(rng, (-78, 36, -72, 44), many)
    readings = {"id": np.arange(many), "station": rng.choice(stations, many), "lon": lon.round(6), "lat": lat.round(6)}
    pd.DataFrame({**readings, "value": rng.normal(50, 15, many).round(3)}).to_csv(folder / "readings.csv", index=False)
    pd.DataFrame({"station": stations, "height": rng.integers(0, 2000, len(stations))}).to_csv(folder / "stations.csv", index=False)


def large_inputs(folder, small_geojson):
    """A GeoJSON file of over 1 GB, made by repeating a smaller one's features, and a 20,000² COG."""
    features = [line.rstrip(",\n") for line in open(small_geojson) if '"Feature",' in line]
    block = ",\n".join(features)
    copies = 10**9 // len(block) + 1
    with open(folder / "large.geojson", "w") as out:
        out.write('{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:%d"}},"features":[\n' % UTM)
        for copy in range(copies):
            out.write(block + (",\n" if copy < copies - 1 else "\n]}\n"))
    (folder / "large.rows").write_text(str(copies * len(features)))

    from rasterio.shutil import copy as copy_raster

    write_raster(folder / "plain.tif", 20_000, (0, 0, 200_000, 200_000), compress="zstd", zstd_level=1)
    copy_raster(folder / "plain.tif", folder / "large.tif", driver="COG", compress="deflate", level=1, resampling="nearest")
    (folder / "plain.tif").unlink()
    x, y = scattered(np.random.default_rng(2), (0, 0, 200_000, 200_000), 1000)
    np.concatenate([x, y]).tofile(folder / "probes.f64")
    with rasterio.open(folder / "large.tif") as raster:
        (folder / "probes.sum").write_text(str(sum(float(value[0]) for value in raster.sample(zip(x, y)))))


{"main": main_inputs, "large": large_inputs}[sys.argv[2]](Path(sys.argv[1]), *sys.argv[3:])
