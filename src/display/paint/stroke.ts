import type { Surface } from "./surface.js";
import { clipSegment } from "./viewport.js";

/** Up to this many samples wide, a line needs no joins and its ends may be cut square to the grid. */
const THIN = 3;

/** Draws the line through the first `length` numbers of interleaved x, y. `dash` is in samples. */
export function strokePath(
  surface: Surface,
  xy: ArrayLike<number>,
  length: number,
  width: number,
  dash: readonly number[],
  ink: number,
): void {
  const period = dash.reduce((sum, each) => sum + each, 0);
  let travelled = 0;
  for (let i = 2; i < length; i += 2) {
    const [x, y] = [xy[i - 2], xy[i - 1]];
    const [dx, dy] = [xy[i] - x, xy[i + 1] - y];
    if (period === 0) {
      segment(surface, x, y, dx, dy, width, ink);
      if (width <= THIN) continue;
      if (i === 2) surface.disc(x, y, width / 2, ink);
      surface.disc(xy[i], xy[i + 1], width / 2, ink);
      continue;
    }
    const size = Math.hypot(dx, dy);
    const seen =
      size > 0
        ? clipSegment(x, y, dx, dy, [-width, -width, surface.width + width, surface.height + width])
        : null;
    if (seen !== null) {
      const [enter, leave] = [seen[0] * size, seen[1] * size];
      let at = enter - ((travelled + enter) % period);
      for (let piece = 0; at < leave; at += dash[piece++ % dash.length]) {
        const from = Math.max(at, enter) / size;
        const share = Math.min(at + dash[piece % dash.length], leave) / size - from;
        if (piece % 2 === 0 && share > 0)
          segment(surface, x + dx * from, y + dy * from, dx * share, dy * share, width, ink);
      }
    }
    travelled += size;
  }
}

function segment(
  surface: Surface,
  x: number,
  y: number,
  dx: number,
  dy: number,
  width: number,
  ink: number,
): void {
  const size = Math.sqrt(dx * dx + dy * dy);
  if (size === 0) return;
  if (width > THIN) {
    const [nx, ny] = [(-dy * width) / 2 / size, (dx * width) / 2 / size];
    surface.polygon(
      [x + nx, y + ny, x + dx + nx, y + dy + ny, x + dx - nx, y + dy - ny, x - nx, y - ny],
      ink,
    );
  } else if (Math.abs(dx) > Math.abs(dy)) {
    const reach = (width * size) / Math.abs(dx) / 2;
    const end = surface.columnAt(Math.max(x, x + dx));
    for (let column = surface.columnAt(Math.min(x, x + dx)); column < end; column++) {
      const middle = y + ((column + 0.5 - x) * dy) / dx;
      const top = surface.rowAt(middle - reach) * surface.width;
      surface.run(top + column, surface.rowAt(middle + reach) * surface.width, surface.width, ink);
    }
  } else {
    const reach = (width * size) / Math.abs(dy) / 2;
    const end = surface.rowAt(Math.max(y, y + dy));
    for (let row = surface.rowAt(Math.min(y, y + dy)); row < end; row++) {
      const middle = x + ((row + 0.5 - y) * dx) / dy;
      const base = row * surface.width;
      surface.run(base + surface.columnAt(middle - reach), base + surface.columnAt(middle + reach), 1, ink);
    }
  }
}
