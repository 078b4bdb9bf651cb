from importlib.resources import files

import duckdb

from .sql import sql_jobs

DIALECT = {
    "buffer": "ST_Buffer({}, {}, 16)",
    "to_utm": "ST_Transform(geometry, 'EPSG:4326', 'EPSG:32618', always_xy := true)",
}
DRIVERS = {".shp": "ESRI Shapefile", ".geojson": "GeoJSON", ".gpkg": "GPKG"}


class DuckDB:
    def __init__(self):
        self.db = duckdb.connect(config={"autoinstall_known_extensions": False})
        extension = next(files("duckdb_extension_spatial").rglob("spatial.duckdb_extension"))
        self.db.load_extension(str(extension))

    def store(self, name, sql, parameters=None):
        self.db.execute(f"CREATE TABLE {name} AS {sql}", parameters)

    def row(self, sql):
        return self.db.execute(sql).fetchone()

    def point(self, x, y, crs):
        return f"ST_Point({x}, {y})"

    def load_arrow(self, name, table):
        self.db.from_arrow(table).create(name)

    def load_parquet(self, name, path):
        self.store(name, "FROM read_parquet(?)", [str(path)])

    def load_csv(self, name, path):
        self.store(name, "FROM read_csv(?)", [str(path)])

    def load_file(self, name, path):
        self.store(name, "SELECT * RENAME (geom AS geometry) FROM ST_Read(?)", [str(path)])

    def write(self, name, path):
        self.written = path
        self.db.execute(f"COPY {name} TO ? WITH (FORMAT gdal, DRIVER '{DRIVERS[path.suffix]}')", [str(path)])


def jobs(request):
    return sql_jobs(request, DuckDB, DIALECT)
