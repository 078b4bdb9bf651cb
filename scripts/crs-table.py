"""Writes src/crs/data/*.tsv from the PROJ database inside pyproj.

    npm run peers && ~/.cache/geonote-peers/bin/python scripts/crs-table.py

Each line is a key, a tab and a JSON array, so that one entry is found without parsing the rest.
src/crs/table.ts gives the meaning of each array. Angles are in degrees and lengths in metres.
"""

import json
import math
import sqlite3
from collections import defaultdict
from pathlib import Path

import pyproj

FOLDER = Path(__file__).resolve().parent.parent / "src/crs/data"
AUTHORITIES = "('EPSG', 'ESRI', 'OGC')"
DEGREE = math.pi / 180
db = sqlite3.connect(Path(pyproj.datadir.get_data_dir()) / "proj.db")
db.row_factory = sqlite3.Row


def key(row, prefix=""):
    return f"{row[prefix + 'auth_name']}:{row[prefix + 'code']}"


def by_key(table):
    return {key(row): row for row in db.execute(f"select * from {table}")}


def tidy(number):
    number = float(f"{number:.15g}")
    return int(number) if number == int(number) else number


UNITS = by_key("unit_of_measure")
EXTENTS = by_key("extent")
GEODETIC = by_key("geodetic_crs")
DATUMS = by_key("geodetic_datum")
MERIDIANS = by_key("prime_meridian")
aliases = defaultdict(list)
for alias in db.execute("select * from alias_name"):
    aliases[alias["table_name"], key(alias)].append((alias["source"], alias["alt_name"]))
extent_of = {}
for usage in db.execute("select * from usage"):
    extent_of.setdefault((usage["object_table_name"], key(usage, "object_")), key(usage, "extent_"))


def esri_name(table, code):
    return next((name for source, name in aliases[table, code] if source == "ESRI"), "")


def measure(row, column, unit_prefix):
    """A value in degrees, metres or unity."""
    value = row[column]
    if value is None:
        return 0
    unit_key = key(row, unit_prefix + "uom_")
    if unit_key == "EPSG:9110":  # DDD.MMSSsss
        whole, digits = f"{abs(value):.12f}".split(".")
        degrees = int(whole) + int(digits[:2]) / 60 + float(f"{digits[2:4]}.{digits[4:]}") / 3600
        return math.copysign(degrees, value)
    unit = UNITS["EPSG:9102" if unit_key == "EPSG:9108" else unit_key]  # 9108 is stored as degrees.
    return value * unit["conv_factor"] / (DEGREE if unit["type"] == "angle" else 1)


def box(extent):
    return [tidy(extent[side]) for side in ("west_lon", "south_lat", "east_lon", "north_lat")]


def datums():
    ellipsoids = by_key("ellipsoid")
    for row in db.execute(f"select * from geodetic_datum where auth_name in {AUTHORITIES} order by deprecated, auth_name"):
        ellipsoid, meridian = ellipsoids[key(row, "ellipsoid_")], MERIDIANS[key(row, "prime_meridian_")]
        a, rf = measure(ellipsoid, "semi_major_axis", ""), ellipsoid["inv_flattening"]
        if rf is None:
            b = measure(ellipsoid, "semi_minor_axis", "")
            rf = 0 if a == b else a / (a - b)
        names = [row["name"].removesuffix(" ensemble")] + [name for _, name in aliases["geodetic_datum", key(row)]]
        plain = ("".join(c for c in name.removeprefix("D_").lower() if c.isascii() and c.isalnum()) for name in names)
        yield key(row), [
            names[0], esri_name("geodetic_datum", key(row)),
            ellipsoid["name"], esri_name("ellipsoid", key(ellipsoid)), tidy(a), tidy(rf),
            meridian["name"], tidy(measure(meridian, "longitude", "")), sorted(set(plain)),
        ]


def parameter(item):
    unit, value = item.get("unit", "unity"), item["value"]
    if isinstance(unit, dict):
        value *= unit["conversion_factor"] / (DEGREE if unit["type"] == "AngularUnit" else 1)
    return str(item["id"]["code"]) if "id" in item else item["name"], tidy(value)


axis_sets, areas = {}, {}


def axes_key(crs):
    axes = [[a.name, a.abbrev, a.direction, a.unit_name, a.unit_conversion_factor] for a in crs.axis_info[:2]]
    for axis, written in zip(axes, crs.coordinate_system.to_json_dict()["axis"]):
        if "meridian" in written:
            axis.append(written["meridian"]["longitude"])
    return axis_sets.setdefault(json.dumps(axes), str(len(axis_sets)))


def area_key(table, code):
    extent = EXTENTS.get(extent_of.get((table, code)))
    if extent is None or extent["west_lon"] is None:
        return ""
    areas[key(extent)] = [extent["description"], *box(extent)]
    return key(extent)


def horizontal(code):
    """The 2D system that stands for a 3D one."""
    row = GEODETIC[code]
    flat = [r for r in GEODETIC.values() if r["type"] == "geographic 2D" and key(r, "datum_") == key(row, "datum_")]
    flat.sort(key=lambda r: (r["name"] != row["name"], r["deprecated"], r["auth_name"] != row["auth_name"]))
    return code if row["type"] == "geographic 2D" or not flat else key(flat[0])


def base_of(row, crs):
    if row["geodetic_crs_code"] is not None:
        return horizontal(key(row, "geodetic_crs_"))
    return ":".join(crs.geodetic_crs.to_authority())


def systems():
    for table in ("geodetic_crs", "projected_crs"):
        for row in db.execute(f"select * from {table} where auth_name in {AUTHORITIES} order by auth_name, code"):
            code = key(row)
            if table == "geodetic_crs" and row["type"] == "geocentric":
                yield code, ["geocentric", row["name"]]
                continue
            if table == "geodetic_crs" and horizontal(code) != code:
                yield code, ["part", "OGC:CRS84" if code == "OGC:CRS84h" else horizontal(code)]
                continue
            crs = pyproj.CRS(code)
            common = [row["name"], esri_name(table, code), row["deprecated"], axes_key(crs), area_key(table, code)]
            if table == "geodetic_crs":
                yield code, ["geographic", key(row, "datum_"), *common]
                continue
            base, conversion = base_of(row, crs), crs.coordinate_operation.to_json_dict()
            yield code, [
                "projected", key(GEODETIC[base], "datum_"), *common, base, conversion["name"],
                conversion["method"]["name"], dict(map(parameter, conversion.get("parameters", []))),
            ]
    for row in db.execute(f"select * from compound_crs where auth_name in {AUTHORITIES}"):
        yield key(row), ["part", key(row, "horiz_crs_")]


def helmert_step(row):
    """Translations, position-vector rotations in arc-seconds, scale in parts per million, and the pivot."""
    if "Time-specific" in row["method_name"]:
        return None
    sign = -1 if "Coordinate Frame" in row["method_name"] or "(CF" in row["method_name"] else 1
    values = [measure(row, name, "translation_") for name in ("tx", "ty", "tz")]
    values += [sign * 3600 * measure(row, name, "rotation_") for name in ("rx", "ry", "rz")]
    values += [1e6 * measure(row, "scale_difference", "scale_difference_")]
    values += [measure(row, name, "pivot_") for name in ("px", "py", "pz")]
    while values and values[-1] == 0:
        values.pop()
    return ["helmert", [tidy(value) for value in values]]


def meridian_of(datum):
    return measure(MERIDIANS[key(DATUMS[datum], "prime_meridian_")], "longitude", "")


def other_step(row):
    method = str(row["method_code"])
    if method == "9601":  # A change of prime meridian: geonote counts from Greenwich throughout.
        start, end = (meridian_of(datum) for datum in datum_pair(row))
        return ["offset", [tidy(round(measure(row, "param1_value", "param1_") + end - start, 10)), 0]]
    if method in ("9618", "9619"):
        return ["offset", [tidy(measure(row, f"param{n}_value", f"param{n}_")) for n in (2, 1)]]
    return None


def datum_pair(row):
    ends = [GEODETIC.get(key(row, end)) for end in ("source_crs_", "target_crs_")]
    return None if None in ends else [key(end, "datum_") for end in ends]


def chain(row, steps):
    """The steps of a concatenated operation, each turned to start where the last one ended."""
    at, result = datum_pair(row)[0], []
    query = "select * from concatenated_operation_step where operation_auth_name = ? and operation_code = ? order by step_number"
    for link in db.execute(query, (row["auth_name"], row["code"])):
        step = steps.get(key(link, "step_"))
        if step is None or at not in step[:2]:
            return None
        result.append([*step[:4], int(step[0] != at)])
        at = step[1] if step[0] == at else step[0]
    return result if at == datum_pair(row)[1] else None


def shifts():
    superseded = {key(row, "superseded_"): key(row, "replacement_") for row in db.execute("select * from supersession where same_source_target_crs = 1")}
    steps, found = {}, []
    for table, step_of in (("helmert_transformation", helmert_step), ("other_transformation", other_step)):
        for row in db.execute(f"select * from {table}"):
            pair = datum_pair(row)
            step = pair and step_of(row)
            if step:
                steps[key(row)] = [*pair, *step, 0]
                found.append((table, row, [steps[key(row)]]))
    for row in db.execute("select * from concatenated_operation"):
        found.append(("concatenated_operation", row, datum_pair(row) and chain(row, steps)))
    usable = {key(row) for _, row, route in found if route}
    for table, row, route in found:
        if not route or row["deprecated"] or superseded.get(key(row)) in usable or row["auth_name"] not in ("EPSG", "ESRI", "PROJ"):
            continue
        extent = EXTENTS[extent_of[table, key(row)]]
        flat = all(GEODETIC[key(row, end)]["type"] == "geographic 2D" for end in ("source_crs_", "target_crs_"))
        offshore = "- offshore" in extent["description"]
        yield key(row), [*datum_pair(row), row["name"], row["accuracy"], box(extent), int(flat), int(offshore), route]


def grids():
    other_names = {row["original_grid_name"]: row for row in db.execute("select * from grid_alternatives")}
    query = "select * from grid_transformation where method_name in ('NTv2', 'NTv1', 'NADCON', 'NADCON5 (2D)') and deprecated = 0 and auth_name = 'EPSG'"
    for row in db.execute(query):
        pair, other = datum_pair(row), other_names.get(row["grid_name"])
        if pair:
            yield row["grid_name"].lower(), [*pair, row["accuracy"]]
        if pair and other:
            yield other["proj_grid_name"].lower(), [*(pair[::-1] if other["inverse_direction"] else pair), row["accuracy"]]


def write(name, entries):
    versions = dict(db.execute("select key, value from metadata").fetchall())
    credit = (
        f"# Made by scripts/crs-table.py from PROJ {versions['PROJ.VERSION']}: EPSG Dataset {versions['EPSG.VERSION']} "
        f"(IOGP) and Esri's {versions['ESRI.VERSION']} definitions. See NOTICE.md at the top of the package.\n"
    )
    lines = (f"{code}\t{json.dumps(entry, ensure_ascii=False, separators=(',', ':'))}\n" for code, entry in entries)
    (FOLDER / f"{name}.tsv").write_text(credit + "".join(lines), encoding="utf-8")


write("datums", datums())
write("systems", systems())
write("axes", ((code, json.loads(axes)) for axes, code in axis_sets.items()))
write("areas", sorted(areas.items()))
write("shifts", shifts())
write("grids", grids())
