"""The answers to the course's exercises, worked out with GeoPandas. `data` is the folder of the samples."""
import gzip

import geopandas as gpd
import mapclassify
import numpy as np
import pandas as pd
import rasterio
from pyproj import Geod
from rasterio.features import geometry_mask
from shapely import LineString, Point, Polygon, box

geod = Geod(ellps="WGS84")


def layer(name):
    return gpd.read_file(f"{data}/{name}.geojson")


def table(name):
    return pd.read_csv(f"{data}/{name}.csv", dtype={"fips": str})


def points(frame, x, y):
    return gpd.GeoDataFrame(frame, geometry=gpd.points_from_xy(frame[x], frame[y]), crs=4326)


def mainland(frame):
    return frame.cx[-125:-66, 24:50].to_crs(5070)


boroughs = layer("london_boroughs").to_crs(27700).set_index("name")
london = boroughs.union_all()
tube = layer("london_tube_lines").to_crs(27700)
world = layer("countries").set_index("name")
quakes = layer("earthquakes")
states = mainland(layer("us_states"))
counties = mainland(gpd.read_file(gzip.open(f"{data}/us_counties.geojson.gz").read()))
airports = points(table("airports"), "longitude", "latitude")
capitals = points(table("us_capitals"), "lon", "lat")


def introduction():
    middle = london.centroid
    return [
        boroughs.area.sum() / 1e6,
        boroughs.centroid.distance(middle).idxmax(),
        boroughs.within(middle.buffer(10_000)).sum(),
    ]


def geometry_objects():
    park = Polygon([(0, 0), (400, 0), (400, 200), (250, 300), (0, 300)])
    pond = Point(200, 140).buffer(60)
    detour = LineString([(0, 40), (150, 230), (260, 240), (400, 180)])
    return [park.length, detour.distance(pond), park.difference(pond).intersection(box(0, 0, 200, 300)).area]


def tables():
    counts = airports.state.value_counts()
    return [(airports.latitude > 66.56).sum(), counts["NV"], airports.set_index("iata").latitude.idxmax()]


def coordinate_systems():
    def area(name, crs):
        return world.loc[[name]].to_crs(crs).area.iloc[0]

    return [
        area("Norway", 3857) / area("Norway", 8857),
        world.loc[["Iceland"]].estimate_utm_crs().to_epsg(),
        geod.inv(-0.13, 51.51, 151.21, -33.87)[2] / 1000,
    ]


def files():
    return [len(quakes.cx[129:146, 30:46]), (quakes.depth_km > 300).sum(), quakes.depth_km[quakes.mag >= 5].mean()]


def new_shapes():
    share = boroughs.intersection(tube.buffer(800).union_all()).area / boroughs.area
    return [
        100 * tube.buffer(400).union_all().intersection(london).area / london.area,
        (share > 0.5).sum(),
        tube[tube.line == "Central"].difference(london).length.sum() / 1000,
    ]


def joins():
    fields, seats = mainland(airports), mainland(capitals)
    texas = states[states.name == "Texas"].geometry.iloc[0]
    return [
        fields.within(texas).sum(),
        seats.sjoin_nearest(fields, distance_col="metres").metres.max() / 1000,
        len(seats[seats.city == "Denver"].sjoin(fields, predicate="dwithin", distance=100_000)),
    ]


def overlay():
    seats = mainland(capitals).set_index("state")
    cells = seats.voronoi_polygons(extend_to=states.union_all())
    territories = gpd.GeoDataFrame(geometry=cells).sjoin(seats)
    pieces = states.overlay(territories)
    pieces["km2"] = pieces.area / 1e6
    texas = pieces[pieces.name == "Texas"]
    return [
        100 * texas.km2[texas.city == "Austin"].sum() / texas.km2.sum(),
        (pieces.name == "Nevada").sum(),
        pieces.groupby("city").km2.sum().idxmax(),
    ]


def static_maps():
    rated = counties.merge(table("us_unemployment"), on="fips", how="left")
    percent = rated.rate * 100
    top = mapclassify.EqualInterval(percent.dropna(), 5).bins[3]
    return [(percent > top).sum(), percent.groupby(rated.state).median().idxmax(), percent.isna().sum()]


def interactive_maps():
    return [quakes.mag.max(), quakes.depth_km.max(), len(quakes.cx[-161:-154, 18:23])]


def rasters():
    with rasterio.open(f"{data}/maunga_whau.asc") as hill:
        heights = hill.read(1).astype(float)
        summit = Point(hill.xy(*np.unravel_index(heights.argmax(), heights.shape)))
        near = geometry_mask([summit.buffer(105)], heights.shape, hill.transform, invert=True)
    with rasterio.open(f"{data}/precipitation.asc") as rain:
        singapore = next(rain.sample([(103.8, 1.35)]))[0]
    return [(heights > 150).sum() / 100, heights[near].mean(), singapore]


def routing():
    centres = boroughs.centroid
    homes = centres[["Ealing", "Hackney", "Croydon", "Greenwich", "Barnet"]]

    def minutes(a, b):
        return (abs(a.x - b.x) + abs(a.y - b.y)) / 250

    trips = pd.DataFrame({name: [minutes(home, place) for home in homes] for name, place in centres.items()})
    return [
        minutes(centres["Ealing"], centres["Greenwich"]),
        trips.mean().idxmin(),
        boroughs.index[boroughs.to_crs(4326).contains(Point(-0.2795, 51.556))][0],
    ]


LESSONS = [
    introduction, geometry_objects, tables, coordinate_systems, files, new_shapes,
    joins, overlay, static_maps, interactive_maps, rasters, routing,
]
result = [lesson() for lesson in LESSONS]
