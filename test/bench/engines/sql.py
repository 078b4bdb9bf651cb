"""The jobs in SQL, for DuckDB and SedonaDB. Inputs are loaded into memory first, and results are stored in memory."""

import tempfile
from pathlib import Path

import numpy as np
import pyarrow as pa

AREAS = "count(*), sum(ST_Area(geometry))"
PARCEL_SUMS = f"{AREAS}, sum(value), sum(length(name))"


def sql_jobs(request, connect, dialect):
    """`connect()` gives an object with `store(name, sql)`, `row(sql)`, and loaders for Arrow, Parquet and CSV."""
    data = Path(request.data)

    def coordinates(name):
        def load(db):
            x, y = np.fromfile(data / f"{name}.f64").reshape(2, -1)
            db.load_arrow(f"{name}_xy", pa.table({"number": np.arange(len(x)), "x": x, "y": y}))

        return load

    def points(name, crs):
        def load(db):
            coordinates(name)(db)
            db.store(f"{name}_points", f"SELECT number, {db.point('x', 'y', crs)} AS geometry FROM {name}_xy")

        return load

    def circles(db):
        i = np.arange(1, 2001)
        x, y = 900000 + 180000 * (0.7548776662466927 * i % 1), 120000 + 160000 * (0.5698402909980532 * i % 1)
        db.load_arrow("centres", pa.table({"x": x, "y": y}))
        db.store("circles", f"SELECT {dialect['buffer'].format(db.point('x', 'y', 2263), 2000)} AS geometry FROM centres")

    def frame(name):
        return lambda db: db.load_parquet(name, data / f"{name}.parquet")

    def table(name):
        return lambda db: db.load_csv(name, data / f"{name}.csv")

    def job(loaders, action, summary):
        def setup():
            db = connect()
            for load in loaders:
                load(db)
            return db

        def run(db):
            action(db) if callable(action) else db.store("result", action)
            return db

        return setup, run, summary if callable(summary) else lambda db: db.row(f"SELECT {summary} FROM result")

    def within(name, crs, polygons, key):
        query = f"SELECT p.*, {key} AS key FROM {name}_points p JOIN {polygons} q ON ST_Within(p.geometry, q.geometry)"
        return job([points(name, crs), frame(polygons)], query, "count(*), sum(number), sum(key)")

    def each_parcel(expression):
        return job([frame("polygons")], f"SELECT {expression} AS geometry FROM polygons", AREAS)

    def write(extension):
        path = lambda: Path(tempfile.mkdtemp(dir=request.out)) / f"out.{extension}"

        def read_back(db):
            db.load_file("result", db.written)
            return db.row(f"SELECT {PARCEL_SUMS} FROM result")

        return job([frame("polygons")], lambda db: db.write("polygons", path()), read_back)

    jobs = {
        "points_from_xy": job([coordinates("city")], "SELECT ST_Point(x, y) AS geometry FROM city_xy", "count(*), sum(ST_X(geometry))"),
        "sjoin_boroughs": within("city", 2263, "boroughs", key='q."BoroCode"'),
        "sjoin_counties": within("country", 5070, "counties", key="q.position"),
        "sjoin_polygons": within("left", 32618, "polygons", key="q.code"),
        "to_crs": job([points("lonlat", 4326)], f"SELECT number, {dialect['to_utm']} AS geometry FROM lonlat_points", "sum(ST_X(geometry)), sum(ST_Y(geometry))"),
        "buffer_points": job([points("left", 32618)], f"SELECT {dialect['buffer'].format('geometry', 50)} AS geometry FROM left_points", AREAS),
        "measures": job(
            [frame("polygons")],
            "SELECT ST_Area(geometry) a, ST_Perimeter(geometry) p, ST_Centroid(geometry) c, ST_XMin(geometry) x0,"
            " ST_YMin(geometry) y0, ST_XMax(geometry) x1, ST_YMax(geometry) y1 FROM polygons",
            "sum(a), sum(p), sum(ST_X(c)), sum(y1)",
        ),
        "convex_hull": each_parcel("ST_ConvexHull(geometry)"),
        "simplify": each_parcel("ST_SimplifyPreserveTopology(geometry, 10.0)"),
        "buffer_polygons": each_parcel(dialect["buffer"].format("geometry", 10)),
        "overlay": job(
            [frame("counties"), frame("grid")],
            "SELECT c.id, c.name, c.state, g.cell, ST_Intersection(c.geometry, g.geometry) AS geometry"
            " FROM counties c JOIN grid g ON ST_Intersects(c.geometry, g.geometry)",
            "sum(CAST(ST_Area(geometry) > 0 AS INT)), sum(ST_Area(geometry))",
        ),
        "dissolve": job([frame("counties")], "SELECT state, ST_Union_Agg(geometry) AS geometry FROM counties GROUP BY state", AREAS),
        "union_all": job(
            [circles, frame("boroughs")],
            "SELECT ST_Intersection(b.geometry, u.geometry) AS geometry FROM boroughs b, (SELECT ST_Union_Agg(geometry) AS geometry FROM circles) u",
            AREAS,
        ),
        "read_parquet": job([], lambda db: db.load_parquet("result", data / "polygons.parquet"), PARCEL_SUMS),
        "read_csv": job([], lambda db: db.load_csv("result", data / "readings.csv"), "count(*), sum(value), count(DISTINCT station)"),
        "groupby": job([table("readings")], "SELECT station, avg(value) v, max(lat) l FROM readings GROUP BY station ORDER BY station", "count(*), sum(v), sum(l)"),
        "merge": job([table("readings"), table("stations")], "SELECT r.*, s.height FROM readings r JOIN stations s ON r.station = s.station", "count(*), sum(height)"),
    }
    for extension in ["shp", "geojson", "fgb", "gpkg"]:
        jobs[f"read_{extension}"] = job([], lambda db, e=extension: db.load_file("result", data / f"polygons.{e}"), PARCEL_SUMS)
    for extension in ["shp", "geojson", "gpkg"]:
        jobs[f"write_{extension}"] = write(extension)
    if "nearest" in dialect:
        query = f"SELECT a.*, b.number AS other, ST_Distance(a.geometry, b.geometry) AS gap FROM left_points a JOIN right_points b ON {dialect['nearest']}"
        jobs["sjoin_nearest"] = job([points("left", 32618), points("right", 32618)], query, "count(*), sum(gap)")
    return jobs
