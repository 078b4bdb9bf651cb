import sedonadb

from .sql import sql_jobs

DIALECT = {
    "buffer": "ST_Buffer({}, {}, 'quad_segs=16')",
    "to_utm": "ST_Transform(geometry, 'EPSG:32618')",
    "nearest": "ST_KNN(a.geometry, b.geometry, 1, false)",
}


class SedonaDB:
    def __init__(self):
        self.db = sedonadb.connect()

    def keep(self, name, frame):
        frame.to_memtable().to_view(name, overwrite=True)

    def store(self, name, sql):
        self.keep(name, self.db.sql(sql))

    def row(self, sql):
        return [column[0].as_py() for column in self.db.sql(sql).to_arrow_table().columns]

    def point(self, x, y, crs):
        return f"ST_SetSRID(ST_Point({x}, {y}), {crs})"

    def load_arrow(self, name, table):
        self.keep(name, self.db.create_data_frame(table))

    def load_parquet(self, name, path):
        self.keep(name, self.db.read_parquet(str(path)))

    def load_csv(self, name, path):
        self.keep(name, self.db.read.csv(str(path)))

    def load_file(self, name, path):
        frame = self.db.read_pyogrio(str(path))
        geometry = next(column for column in frame.columns if "geom" in column)
        frame.to_view("opened", overwrite=True)
        self.store(name, f'SELECT code, value, name, "use", {geometry} AS geometry FROM opened')

    def write(self, name, path):
        self.written = path
        self.db.view(name).to_pyogrio(str(path))


def jobs(request):
    return sql_jobs(request, SedonaDB, DIALECT)
