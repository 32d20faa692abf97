// Lines on the map's sheet: Web Mercator, in km at the equator, with y downwards.

/** A longitude and a latitude, or a point of the sheet. */
export type Point = [number, number];
export type Line = Point[];

const EARTH_RADIUS_KM = 6371.0088;
const RADIAN = Math.PI / 180;

export function onSheet([lon, lat]: Point): Point {
  const clamped = Math.max(-85, Math.min(85, lat));
  return [EARTH_RADIUS_KM * lon * RADIAN, -EARTH_RADIUS_KM * Math.asinh(Math.tan(clamped * RADIAN))];
}

/** The length on the sheet of a km on the ground. */
export function stretch([, y]: Point): number {
  return Math.cosh(y / EARTH_RADIUS_KM);
}

/** What a ring encloses, in km² on the ground. */
export function area(ring: Line): number {
  const twice = ring.slice(1).reduce((sum, [x, y], before) => sum + (x - ring[before][0]) * (y + ring[before][1]), 0);
  return Math.abs(twice) / 2 / stretch(ring[0]) ** 2;
}

/** Douglas and Peucker's method: no point ends up further from the line than its own tolerance. */
export function simplified(line: Line, tolerance: (point: Point) => number): Line {
  const tolerances = line.map(tolerance);
  const kept = line.map((_, index) => index === 0 || index === line.length - 1);
  const spans = [[0, line.length - 1]];
  for (let span; (span = spans.pop()); ) {
    const [first, last] = span;
    let [worst, excess] = [first, 1];
    for (let index = first + 1; index < last; index++) {
      const off = distance(line[index], line[first], line[last]) / tolerances[index];
      if (off > excess) [worst, excess] = [index, off];
    }
    if (worst !== first) {
      kept[worst] = true;
      spans.push([first, worst], [worst, last]);
    }
  }
  return line.filter((_, index) => kept[index]);
}

function distance([x, y]: Point, [fromX, fromY]: Point, [toX, toY]: Point): number {
  const [dx, dy] = [toX - fromX, toY - fromY];
  const share = Math.max(0, Math.min(1, ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - fromX - share * dx, y - fromY - share * dy);
}

/** The stretches that two of the rings have in common, each once. */
export function sharedStretches(rings: Line[]): Line[] {
  const key = (ring: Line, end: number): string => [ring[end - 1].join(), ring[end].join()].sort().join();
  const seen = new Set<string>();
  const stretches: Line[] = [];
  for (const ring of rings) {
    let open: Line | undefined;
    for (let end = 1; end < ring.length; end++) {
      if (seen.has(key(ring, end))) {
        if (!open) stretches.push((open = [ring[end - 1]]));
        open.push(ring[end]);
      } else {
        seen.add(key(ring, end));
        open = undefined;
      }
    }
  }
  return stretches;
}
