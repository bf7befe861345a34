// Draws a section of the chambers: turned in rank 3, and moved in higher rank.

/** @type {Record<string, string>} */
const MEANINGS = {
  movable: "movable chamber",
  exceptional: "chamber with exceptional classes",
  image: "image under a symmetry (the nearest ones)",
  inner: "inner cone",
};

/** @type {(points: number[][]) => number[]} */
const mean = (points) => points[0].map((_, axis) => points.reduce((sum, own) => sum + own[axis], 0) / points.length);

/**
 * The polygons of the pieces, stretched until their corners spread equally in all directions.
 * @type {(pieces: Piece[]) => number[][][]}
 */
function spread(pieces) {
  const polygons = pieces.map(({ corners }) => corners.map(([x, y, w]) => [Number(x) / Number(w), Number(y) / Number(w)]));
  const [middleX, middleY] = mean(polygons.flat());
  const centred = polygons.map((polygon) => polygon.map(([x, y]) => [x - middleX, y - middleY]));
  // A corner counts as much as its piece is large, so that a crowd of small ones decides nothing.
  const moments = centred.flatMap((own) => own.map(([x, y]) => [x * x, x * y, y * y].map((entry) => entry * area(own))));
  const [xx, xy, yy] = mean(moments);
  const [shear, width] = [xy / yy, Math.sqrt(xx - (xy * xy) / yy)];
  return centred.map((polygon) => polygon.map(([x, y]) => [(x - shear * y) / width, y / Math.sqrt(yy)]));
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
 * @type {(canvas: Element, section: Section, angles?: number[]) => void}
 */
function draw(canvas, section, angles) {
  canvas.replaceChildren();
  if (!section.pieces.length) {
    drawn(canvas, "text", {}, "This plane meets no confirmed chamber.");
    return;
  }
  const pieces = spread(section.pieces).map((polygon, index) => ({ ...section.pieces[index], polygon }));
  const corners = pieces.flatMap(({ polygon }) => polygon);
  const centre = [0, 1].map((axis) => {
    const entries = corners.map((corner) => corner[axis]);
    return (Math.min(...entries) + Math.max(...entries)) / 2;
  });
  // What is turned needs a disc, and what is not can fill the frame.
  const offsets = corners.map(([x, y]) => [Math.abs(x - centre[0]), Math.abs(y - centre[1])]);
  const reach = Math.max(...offsets.map(([x, y]) => (angles ? Math.hypot(x, y) : Math.max(x / 1.24, y))));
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
  const flanks = pieces.flatMap(({ kind, polygon }) =>
    (angles ? polygon : []).flatMap((from, index) => {
      const to = polygon[(index + 1) % polygon.length];
      const isShared = pieces.some((other) => other.polygon !== polygon && depthIn(other.polygon, mean([from, to])) > -1e-7);
      const points = [seen(from), seen(to), seen(centre, -1.1)];
      return isShared ? [] : [{ kind, points, near: mean(points)[2] }];
    }),
  );
  for (const { kind, points } of flanks.sort((left, right) => left.near - right.near)) {
    drawn(canvas, "polygon", { points: path(points), class: `flank ${kind}` });
  }
  for (const piece of pieces) {
    const [{ chamber, kind }, points] = [piece, piece.polygon.map((spot) => seen(spot))];
    const link = drawn(canvas, "a", { href: `#chamber-${chamber.name.slice(1)}` });
    const inside = primitive(combination(middleOf(piece), section.frame));
    drawn(link, "polygon", { points: path(points), class: kind, "data-class": inside.join(",") });
    drawn(link, "title", {}, kind === "image" ? `An image of ${chamber.name}` : chamber.name);
    const place = kind !== "image" && area(points) > 200 && placeFor(points, chamber.name);
    if (place) drawn(link, "text", { x: place[0], y: place[1] }, chamber.name);
  }
}

/**
 * The meaning of each colour in use, and the name of every chamber, be it too thin to see.
 * @type {(legend: Element, pieces: Piece[]) => void}
 */
function explain(legend, pieces) {
  legend.replaceChildren();
  for (const [kind, meaning] of Object.entries(MEANINGS)) {
    const own = pieces.filter((piece) => piece.kind === kind);
    if (!own.length) continue;
    drawn(legend, "i", { class: kind });
    legend.append(kind === "image" ? meaning : `${meaning}:`);
    for (const { chamber } of kind === "image" ? [] : own) {
      legend.append(" ");
      drawn(legend, "a", { href: `#chamber-${chamber.name.slice(1)}` }, chamber.name);
    }
    drawn(legend, "br", {});
  }
}
