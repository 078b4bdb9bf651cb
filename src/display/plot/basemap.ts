import { readFileSync } from "node:fs";
import { CRS } from "../../crs/crs.js";
import { reprojectForDisplay } from "../../crs/for-display.js";
import { transformXY } from "../../crs/reproject.js";
import { rowBounds } from "../../geometry/bounds.js";
import { columnFromGeoJson } from "../../geometry/codecs/index.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { concatGeometries, takeGeometries } from "../../geometry/rows.js";
import type { Bounds } from "../../geometry/types.js";
import { messageOf } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { lazy } from "../../support/lazy.js";
import { builtFile } from "../../support/paths.js";
import { warn } from "../../support/warnings.js";
import { rowsWhere } from "../../table/columns/build.js";
import { landAround } from "../explore/outlines.js";
import { meets } from "../paint/viewport.js";
import type { MapView } from "../paint/warp.js";
import { lonLat } from "./compass.js";
import { Drawing } from "./drawing.js";
import { degreesInView } from "./graticule.js";
import { inPicturePixels, shapeMarks, type Stage } from "./layer-marks.js";
import { imageMark, type Spec } from "./marks.js";
import type { Panel } from "./model.js";
import type { Overlay } from "./overlay.js";
import { fitted, MUTED, textWidth } from "./text.js";
import { tilePicture } from "./tiles.js";

const LAND = { palette: ["#eef0ec"], indices: null, edge: "#bcc4c9", lineWidth: 0.6 };
/** Views more than this many degrees tall take the coarse outline, and those under `CLOSEST` outrun the fine one. */
const WIDE = 60;
const CLOSEST = 0.5;

/** What lies under a panel's layers. If tiles cannot be had, the outline of the land stands in. */
export async function basemapMarks({ basemap }: Panel, stage: Stage, overlay: Overlay): Promise<Spec[]> {
  const { view, assets } = stage;
  if (basemap === undefined) return [];
  if (basemap !== "outline") {
    try {
      const picture = await tilePicture(basemap, inPicturePixels(stage), view.width);
      const text = fitted(basemap.attribution, view.width - 6, 9);
      const credit = new Drawing().reach(textWidth(text, 9), 9);
      credit.texts.push({ text, x: 0, y: 4.5, size: 9, color: MUTED });
      const card = credit.onCard(2);
      overlay.put(card, [view.width - card.width, view.height - card.height, view.width, view.height]);
      return [imageMark(assets, picture, view)];
    } catch (error) {
      host.signal?.throwIfAborted();
      warn(
        `plot: there are no tiles, because ${messageOf(error)}. The outline of the land is drawn instead.`,
      );
    }
  }
  return shapeMarks({ style: { ...LAND, store: landIn(view) }, rasterized: false }, stage);
}

const coarseLand = lazy(() => {
  const { features } = JSON.parse(readFileSync(builtFile("datasets", "land.geojson"), "utf8"));
  return columnFromGeoJson(features.map((feature: { geometry: unknown }) => feature.geometry));
});

function fineLand([west, south, east, north]: Bounds): GeometryColumn {
  const mercator = CRS.from_epsg(3857);
  const corners = Float64Array.of(Math.max(west, -180), south, Math.min(east, 180), north);
  const land = landAround([...transformXY(corners, lonLat(), mercator)] as Bounds);
  return land.with({ xy: transformXY(land.xy, mercator, lonLat(), { failures: "nan" }) });
}

/** The land in and around the view. The rest is pressed on to a box, since a CRS may not reach that far. */
function landIn(view: MapView): GeometryColumn {
  const [[west, east], [south, north]] = degreesInView(view);
  if (north - south < CLOSEST) {
    warn(
      "plot: the basemap's coast is only right to about a kilometre, which shows at this scale. Tiles are finer.",
    );
  }
  const [dx, dy] = [(east - west) / 5, (north - south) / 5];
  const isWhole = west === -180 && east === 180;
  const box: Bounds = [west - dx, Math.max(-90, south - dy), east + dx, Math.min(90, north + dy)];
  const isFine = north - south < WIDE && south > -80 && north < 80 && east <= 180 && west >= -180;
  const land = isFine ? fineLand([west, south, east, north]) : coarseLand();
  const turns = isWhole || (!view.crs?.is_geographic && east <= 180) ? [0] : [-360, 0, 360];
  const copies = turns.map((turn) => {
    const boxes = rowBounds(land);
    const wanted: Bounds = [box[0] - turn, box[1], box[2] - turn, box[3]];
    const near = takeGeometries(
      land,
      rowsWhere(land.size, (row) => meets(boxes, 4 * row, wanted)),
    );
    const clamp = (value: number, axis: number): number =>
      Math.max(box[axis], Math.min(box[axis + 2], value));
    return near.with({
      xy: near.xy.map((value, i) => (i % 2 === 0 ? clamp(value + turn, 0) : clamp(value, 1))),
    });
  });
  return reprojectForDisplay(concatGeometries(copies), lonLat(), view.crs as CRS);
}
