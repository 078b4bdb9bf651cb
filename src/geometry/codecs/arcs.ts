import type { GeometryBuilder } from "../builder.js";

/** x, y, z and m. */
export type Position = readonly [number, number, number, number];

/** The largest angle that one straight piece spans, which is GDAL's. */
const STEP = (4 * Math.PI) / 180;
const TURN = 2 * Math.PI;

/** Adds straight pieces along the circular arc from `a` through `b` to `c`, leaving out `a` itself. */
export function addArc(builder: GeometryBuilder, a: Position, b: Position, c: Position): void {
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const wholeCircle = cx === 0 && cy === 0;
  const cross = 2 * (bx * cy - by * cx);
  const [b2, c2] = [bx * bx + by * by, cx * cx + cy * cy];
  const dx = wholeCircle ? bx / 2 : (cy * b2 - by * c2) / cross;
  const dy = wholeCircle ? by / 2 : (bx * c2 - cx * b2) / cross;
  const radius = Math.hypot(dx, dy);
  const straight = !(radius > 0 && radius < 1e9 * Math.sqrt(b2 + c2));
  const direction = wholeCircle || cross > 0 ? 1 : -1;
  const [x, y] = [a[0] + dx, a[1] + dy];
  for (const [from, to] of [
    [a, b],
    [b, c],
  ]) {
    const start = Math.atan2(from[1] - y, from[0] - x);
    const sweep = (direction * (Math.atan2(to[1] - y, to[0] - x) - start) + TURN) % TURN;
    const steps = straight ? 1 : Math.ceil(sweep / STEP - 1e-9);
    for (let step = 1; step < steps; step++) {
      const t = step / steps;
      const angle = start + direction * sweep * t;
      builder.vertexZM(
        x + radius * Math.cos(angle),
        y + radius * Math.sin(angle),
        from[2] + (to[2] - from[2]) * t,
        from[3] + (to[3] - from[3]) * t,
      );
    }
    builder.vertexZM(...to);
  }
}
