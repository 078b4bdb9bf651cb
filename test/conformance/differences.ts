import { from_wkt } from "../../src/index.js";
import { followsMembers } from "../ops/by-members.js";
import { agree } from "./compare.js";

const isPosition = (value) => Array.isArray(value) && typeof value[0] === "number";
const isEmpty = (value) => Array.isArray(value) && value.length === 1 && typeof value[0] === "string";
const flat = (value) =>
  isPosition(value) ? value.slice(0, 2) : Array.isArray(value) ? value.map(flat) : value;
const sorted = (value) => (Array.isArray(value) ? value.map((part) => JSON.stringify(part)).sort() : value);
const tagOf = (wkt) => /^\w+ (Z?M?) /.exec(wkt)?.[1] ?? "";
const isBlank = (wkt) => wkt === null || from_wkt(wkt).is_empty;
const isCollection = (wkt) => wkt?.startsWith("GEOMETRYCOLLECTION");
const lengthOf = ([, from, to]) => Math.hypot(from[0] - to[0], from[1] - to[1]);
const hasStrayHole = (wkt) =>
  from_wkt(wkt).geoms.some(
    (part) => part.geom_type === "Polygon" && !agree(part.bounds, part.exterior.bounds),
  );
const edgeLengths = (ring) =>
  ring
    .slice(1)
    .map((to, i) => lengthOf([null, ring[i], to]))
    .sort((a, b) => a - b);
const turns = (a, b, c) =>
  !a || !c || Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) > 1e-12;
function corners(value) {
  if (!Array.isArray(value)) return value;
  return value.every(isPosition)
    ? value.filter((at, i) => turns(value[i - 1], at, value[i + 1]))
    : value.map(corners);
}
const OVERLAY = /^(intersection|union|difference|symmetric_difference)\(/;

/** Why a result may differ from Shapely's, each with the test that recognises such a case. */
const DIFFERENCES = {
  "GEOS finds no point in a collection whose member of highest dimension is empty": ({
    call,
    wkts,
    theirs,
  }) =>
    call === "representative_point()" &&
    isEmpty(theirs[0]) &&
    from_wkt(wkts[0]).representative_point().intersects(from_wkt(wkts[0])),
  "GEOS 3.14 fails, or loses or keeps parts, in the overlay of a collection, so the answer is checked member by member":
    ({ call, wkts }) => {
      const operation = /^(\w*(?:union|difference|intersection))\(b\)/.exec(call)?.[1];
      return operation && wkts.some(isCollection) && followsMembers(operation, ...from_wkt(wkts));
    },
  "GEOS 3.13 leaves a vertex in the middle of a straight edge": ({ call, ours, theirs }) =>
    call.startsWith("buffer") && agree(corners(ours), corners(theirs)),
  "among edges of one length, which a concave hull opens first depends on the C++ library": ({
    call,
    ours,
    theirs,
  }) => call.startsWith("concave_hull") && agree(edgeLengths(ours[0][1]), edgeLengths(theirs[0][1])),
  "the matrix of an invalid geometry is not defined": ({ call, wkts }) =>
    call === "relate(b)" && wkts.some((wkt) => wkt !== null && !from_wkt(wkt).is_valid),
  "missing rows keep their place here, where Shapely moves them to the end": ({ call, ours, theirs }) =>
    call === "invalid_coverage_edges()" && agree(ours.filter(Boolean), theirs.filter(Boolean)),
  "bounds take in a hole that strays outside its shell, where GEOS looks at the shell alone": ({
    call,
    wkts,
  }) =>
    /^(bounds|envelope|rotate|scale|skew)/.test(call) && !call.includes("origin") && hasStrayHole(wkts[0]),
  "among gaps that are equally narrow, and their two ends, the choice depends on the C++ library": ({
    call,
    ours,
    theirs,
  }) => call === "minimum_clearance_line()" && agree(ours.map(lengthOf), theirs.map(lengthOf)),
  "m survives here where Shapely drops or garbles it, and boundary has none before GEOS 3.14": ({
    call,
    wkts,
    ours,
    theirs,
  }) =>
    /^(affine_transform|translate|rotate|scale|skew|force_3d|boundary)/.test(call) &&
    tagOf(wkts[0]).includes("M") &&
    agree(flat(ours), flat(theirs)),
  "a geometry has one set of ordinates here, and GEOS has one for each ring": ({
    call,
    wkts,
    ours,
    theirs,
  }) =>
    (call.startsWith("snap") || OVERLAY.test(call)) &&
    new Set(wkts.map(tagOf)).size > 1 &&
    agree(flat(ours), flat(theirs)),
  "the order of the points of an overlay depends on the C++ library": ({ call, ours, theirs }) =>
    OVERLAY.test(call) && agree(sorted(ours), sorted(theirs)),
  "an empty overlay with a collection is a collection before GEOS 3.14, and at times an error after": ({
    call,
    wkts,
    ours,
    theirs,
  }) =>
    OVERLAY.test(call) && wkts.some(isCollection) && isEmpty(ours) && (isEmpty(theirs) || theirs === "error"),
  "the types are checked here even when the other side is blank": ({ call, wkts, ours }) =>
    /^(project|shared_paths)/.test(call) && wkts.some(isBlank) && ours === "error",
  "blank rows pass through here, where Shapely refuses them": ({ call, wkts, theirs }) =>
    /^(interpolate|simplify_coverage|hilbert_distance)/.test(call) &&
    theirs === "error" &&
    (wkts.length === 0 || wkts.some(isBlank)),
};

export function explanation(difference) {
  return Object.keys(DIFFERENCES).find((reason) => DIFFERENCES[reason](difference));
}
