export interface Dataset {
  readonly name: string;
  readonly file: string;
  readonly opens: "read" | "read_csv" | "read_raster";
  readonly description: string;
  readonly credit: string;
  /** Where to fetch one that is not built into the package. */
  readonly download?: { readonly url: string; readonly sha256: string };
}

const NATURAL_EARTH = "Natural Earth, public domain";
const CENSUS = "US Census Bureau, public domain";

function sample(
  file: string,
  description: string,
  credit: string,
  opens: Dataset["opens"] = "read",
): Dataset {
  return { name: file.split(".")[0], file, opens, description, credit };
}

export const DATASETS: readonly Dataset[] = [
  sample("countries.geojson", "177 countries at 1:110 million: iso_n3, name", NATURAL_EARTH),
  sample("land.geojson", "The world's land at 1:110 million, without borders", NATURAL_EARTH),
  sample("us_states.geojson", "56 US states and territories: fips, name", CENSUS),
  sample("us_counties.geojson.gz", "US counties: fips, name, state_fips, state", CENSUS),
  sample(
    "us_unemployment.csv",
    "Unemployment by US county, about 2009: fips, rate",
    "US Bureau of Labor Statistics, public domain",
    "read_csv",
  ),
  sample("us_population.csv", "US states in 2016: fips, state, population", CENSUS, "read_csv"),
  sample(
    "us_capitals.csv",
    "50 US state capitols: city, state, lon, lat",
    "US Geological Survey, public domain",
  ),
  sample(
    "airports.csv",
    "3,376 US airports: iata, name, city, state, country, latitude, longitude",
    "US Federal Aviation Administration, public domain",
  ),
  sample(
    "earthquakes.geojson",
    "The earthquakes of a week in 2018: id, time, mag, depth_km, place, type",
    "US Geological Survey, public domain",
  ),
  sample(
    "london_boroughs.geojson",
    "33 London boroughs, simplified: name",
    "Contains National Statistics and Ordnance Survey data © Crown copyright and database right 2015, Open Government Licence",
  ),
  sample(
    "london_tube_lines.geojson",
    "394 stretches of London's Underground and light railways: line",
    "© OpenStreetMap contributors, Open Database License",
  ),
  sample(
    "maunga_whau.asc",
    "Elevations in metres of Maunga Whau (Mount Eden), Auckland, on a 10 m grid, placed approximately",
    "Digitised by Ross Ihaka, from R's volcano data",
    "read_raster",
  ),
  sample(
    "precipitation.asc",
    "The world's precipitation in 2016, in millimetres, on a 1° grid",
    "NOAA Climate Forecast System version 2, public domain",
    "read_raster",
  ),
  {
    ...sample(
      "nybb_16a.zip",
      "The five boroughs of New York, in EPSG:2263; downloaded on first use",
      "New York City Department of City Planning",
    ),
    name: "nybb",
    download: {
      url: "https://www.nyc.gov/assets/planning/download/zip/data-maps/open-data/nybb_16a.zip",
      sha256: "b4a98fc3b77be5af58676de9560c2782b902b83d1d8c7914dea8d0e75177e2a1",
    },
  },
];
