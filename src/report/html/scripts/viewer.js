// The confirmed chambers in a plane that cuts them: turned in rank 3, and moved in higher rank.
// Only the drawing uses floating point.

/**
 * @typedef {{height: Vector, corners: Vector[], targets: Vector[]}} Plane
 * @typedef {{chamber: Chamber, polygon: number[][]}} Piece
 */

/** @type {(left: number[], right: number[]) => number} */
const inner = (left, right) => left.reduce((sum, entry, axis) => sum + entry * right[axis], 0);

/** @type {(points: number[][]) => number[]} */
const mean = (points) => points[0].map((_, axis) => points.reduce((sum, own) => sum + own[axis], 0) / points.length);

/**
 * The part of a convex polygon on which a form in (x, y, 1) is not negative.
 * @type {(polygon: number[][], line: number[]) => number[][]}
 */
const clipped = (polygon, line) =>
  polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const [start, end] = [inner(line, [...from, 1]), inner(line, [...to, 1])];
    const crossing = from.map((entry, axis) => entry + ((to[axis] - entry) * start) / (start - end));
    return [...(start >= 0 ? [from] : []), ...(start * end < 0 ? [crossing] : [])];
  });

/**
 * The chambers in the plane of the corners, after a share of the way to a target.
 * @type {(model: Model, plane: Plane, target: Vector, share: number) => {pieces: Piece[], frame: number[][]}}
 */
function cut(model, plane, target, share) {
  /** @type {(ray: Vector) => number[]} */
  const level = (ray) => ray.map((entry) => Number(entry) / Number(dot(plane.height, ray)));
  const [[first, second, third], goal] = [plane.corners.map(level), level(target)];
  // A plane that lies in a wall is nudged off it, so that the two sides are not drawn over each other.
  const leanings = plane.targets.map((ray, index) => level(ray).map((entry) => entry / Math.sqrt(index + 2)));
  const nudge = mean([goal, ...leanings]);
  const frame = [
    third.map((entry, axis) => entry - second[axis]),
    first.map((entry, axis) => (2 * entry - second[axis] - third[axis]) / Math.sqrt(3)),
    first.map((entry, axis) => entry + share * (goal[axis] - entry) + 1e-6 * nudge[axis]),
  ];
  const square = [[-1e3, -1e3], [1e3, -1e3], [1e3, 1e3], [-1e3, 1e3]];
  const pieces = model.chambers.filter((own) => own.kind !== "candidate").map((chamber) => {
    const lines = chamber.facets.map((form) => frame.map((own) => inner(form.map(Number), own)));
    return { chamber, polygon: lines.reduce(clipped, square) };
  });
  return { pieces: pieces.filter(({ polygon }) => area(polygon) > 1e-5), frame };
}

/** @type {(polygon: number[][]) => number} */
const area = (polygon) =>
  Math.abs(polygon.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = polygon[(index + 1) % polygon.length];
    return sum + x * nextY - y * nextX;
  }, 0)) / 2;

/**
 * The distance of a point from the nearest side of a convex polygon; negative outside it.
 * @type {(polygon: number[][], spot: number[]) => number}
 */
function depthIn(polygon, spot) {
  const middle = mean(polygon);
  return Math.min(...polygon.map(([x, y], index) => {
    const [nextX, nextY] = polygon[(index + 1) % polygon.length];
    const length = Math.hypot(nextX - x, nextY - y);
    const side = (/** @type {number[]} */ [u, v]) => ((nextX - x) * (v - y) - (nextY - y) * (u - x)) / length;
    return length > 1e-9 ? side(spot) * Math.sign(side(middle)) : Infinity;
  }));
}

/**
 * The place in a convex polygon where a name has most room, if it fits there in a wide font.
 * @type {(polygon: number[][], name: string) => number[] | undefined}
 */
function placeFor(polygon, name) {
  const [middle, half] = [mean(polygon), 4.6 * name.length];
  const spokes = polygon.flatMap((corner) =>
    [0, 0.15, 0.3, 0.45, 0.6].map((share) => middle.map((entry, axis) => entry + share * (corner[axis] - entry))),
  );
  const room = (/** @type {number[]} */ [x, y]) =>
    Math.min(...[-half, half].flatMap((across) => [-8, 8].map((up) => depthIn(polygon, [x + across, y + up]))));
  return spokes.filter((spot) => room(spot) > 0).sort((left, right) => room(right) - room(left))[0];
}

/** @type {(parent: Element, tag: string, attributes: Record<string, string | number>, text?: string) => Element} */
function drawn(parent, tag, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/**
 * Draws the pieces; given two angles, as the lid of a cone that is seen from there.
 * @type {(canvas: Element, section: {pieces: Piece[], frame: number[][]}, angles?: number[]) => void}
 */
function draw(canvas, { pieces, frame }, angles) {
  canvas.replaceChildren();
  const corners = pieces.flatMap(({ polygon }) => polygon);
  if (!corners.length) {
    drawn(canvas, "text", {}, "This plane meets no confirmed chamber.");
    return;
  }
  const centre = [0, 1].map((axis) => {
    const entries = corners.map((corner) => corner[axis]);
    return (Math.min(...entries) + Math.max(...entries)) / 2;
  });
  const reach = Math.max(...corners.map(([x, y]) => Math.hypot(x - centre[0], y - centre[1])));
  const [turn, tilt] = (angles ?? [0, 0]).map((degrees) => (degrees * Math.PI) / 180);
  /** @type {(spot: number[], depth?: number) => number[]} */
  const seen = (spot, depth = 0.6) => {
    const [x, y] = spot.map((entry, axis) => (entry - centre[axis]) / reach);
    const [across, along] = [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)];
    const [up, near] = [along * Math.cos(tilt) + depth * Math.sin(tilt), depth * Math.cos(tilt) - along * Math.sin(tilt)];
    return [across, -up, near].map((entry) => entry * (angles ? 200 : 235));
  };
  /** @type {(points: number[][]) => string} */
  const path = (points) => points.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
  const flanks = pieces.flatMap(({ chamber, polygon }) =>
    (angles ? polygon : []).flatMap((from, index) => {
      const to = polygon[(index + 1) % polygon.length];
      const isShared = pieces.some((other) => other.polygon !== polygon && depthIn(other.polygon, mean([from, to])) > -1e-7);
      const points = [seen(from), seen(to), seen(centre, -1.1)];
      return isShared ? [] : [{ chamber, points, near: mean(points)[2] }];
    }),
  );
  for (const { chamber, points } of flanks.sort((left, right) => left.near - right.near)) {
    drawn(canvas, "polygon", { points: path(points), class: `flank ${chamber.kind}` });
  }
  for (const { chamber, polygon } of pieces) {
    const [points, middle] = [polygon.map((spot) => seen(spot)), mean(polygon)];
    const link = drawn(canvas, "a", { href: `#chamber-${chamber.name.slice(1)}` });
    const inside = frame[0].map((_, axis) => Math.round(1e14 * inner([...middle, 1], frame.map((own) => own[axis]))));
    drawn(link, "polygon", { points: path(points), class: chamber.kind, "data-class": inside.join(",") });
    drawn(link, "title", {}, chamber.name);
    const place = area(points) > 200 && placeFor(points, chamber.name);
    if (place) drawn(link, "text", { x: place[0], y: place[1] }, chamber.name);
  }
}
