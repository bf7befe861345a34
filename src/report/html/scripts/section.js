// The parts of a plane on which `evaluate` finds a chamber, an inner cone or an image of one.
// A point is three integers (x, y, w), with w positive. All is exact, so that a plane may lie in a wall.

/**
 * @typedef {{height: Vector, corners: Vector[], targets: Vector[]}} Plane
 * @typedef {{chamber: Chamber, kind: string, lines: Vector[], corners: Vector[]}} Piece
 * @typedef {{pieces: Piece[], frame: Vector[]}} Section
 */

/** The most images that are drawn, and about the most chambers that the search for them looks at. */
const [MOST_IMAGES, MOST_VISITS] = [300, 100_000];

/** It holds every cut of the effective cone that a picture could show. */
const SQUARE = [[-1n, -1n], [1n, -1n], [1n, 1n], [-1n, 1n]].map(([x, y]) => [x << 20n, y << 20n, 1n]);

/** @type {(points: Vector[]) => Vector} */
const total = (points) => points.reduce((sum, point) => mix(1n, sum, 1n, point));

/** @type {(model: Model) => Chamber[]} */
const certainChambers = (model) => model.chambers.filter((own) => own.kind !== "candidate" || own.inner);

/**
 * The part of a convex polygon on which a form is not negative, unless that has no area.
 * @type {(corners: Vector[], line: Vector) => Vector[]}
 */
function clipped(corners, line) {
  const kept = corners.flatMap((from, index) => {
    const to = corners[(index + 1) % corners.length];
    const [start, end] = [dot(line, from), dot(line, to)];
    const sign = start > 0n ? 1n : -1n;
    const crossing = start * end < 0n ? [primitive(mix(-sign * end, from, sign * start, to))] : [];
    return start >= 0n ? [from, ...crossing] : crossing;
  });
  return kept.length > 2 ? kept : [];
}

/**
 * Where the span of three classes meets the part of a chamber on which its formula is certain.
 * @type {(chamber: Chamber, frame: Vector[], kind?: string) => Piece}
 */
function pieceOf(chamber, frame, kind = chamber.inner ? "inner" : chamber.kind) {
  const lines = (chamber.inner ?? chamber.facets).map((form) => frame.map((own) => dot(form, own)));
  return { chamber, kind, lines, corners: lines.reduce(clipped, SQUARE) };
}

/** @type {(piece: Piece) => Vector} */
const middleOf = ({ corners }) =>
  corners.reduce((sum, corner, count) => primitive(mix(BigInt(count) * corner[2], sum, sum[2], corner)));

/**
 * A point just outside the middle of each side.
 * @type {(piece: Piece) => Vector[]}
 */
function around(piece) {
  const [inside, { corners }] = [middleOf(piece), piece];
  return corners.map((from, index) => {
    const to = corners[(index + 1) % corners.length];
    const middle = mix(to[2], from, from[2], to);
    return primitive(mix(1001n * inside[2], middle, -middle[2], inside));
  });
}

/** @type {(pieces: Piece[], point: Vector) => boolean} */
const isCovered = (pieces, point) => pieces.some(({ lines }) => reaches(lines, point));

/**
 * Adds the images under the symmetries, from the listed pieces outwards.
 * @type {(model: Model, symmetry: Symmetry, section: Section) => void}
 */
function addImages(model, symmetry, { pieces, frame }) {
  const certain = certainChambers(model);
  /** @type {(image: Vector) => Chamber | null | undefined} */
  const visit = (image) =>
    reaches(model.outer, image) ? certain.find((own) => reaches(own.inner ?? own.facets, image)) : null;
  const [pending, mostPieces] = [[[0n, 0n, 1n], ...pieces.flatMap(around)], pieces.length + MOST_IMAGES];
  let visits = 0;
  for (const point of pending) {
    if (pieces.length === mostPieces || visits > MOST_VISITS) break;
    const divisor = [...combination(point, frame), ...model.torsion.map(() => 0n)];
    if (isCovered(pieces, point) || !reaches(model.outer, divisor)) continue;
    visits += certain.length;
    const outcome = descend(model, symmetry, divisor, visit);
    if (typeof outcome === "string" || !outcome.found) continue;
    const piece = pieceOf(outcome.found, frame.map((own) => combination(own, outcome.way.images)), "image");
    if (!piece.corners.length) continue;
    pieces.push(piece);
    pending.push(...around(piece));
  }
}

/**
 * The plane of the corners, after some hundredths of the way to a target.
 * @type {(model: Model, plane: Plane, target: Vector, share: bigint) => Section}
 */
function cut(model, plane, target, share) {
  const rays = [...plane.corners, target];
  const level = rays.reduce((all, ray) => all * dot(plane.height, ray), 1n);
  const [first, second, third, goal] = rays.map((ray) => ray.map((entry) => (entry * level) / dot(plane.height, ray)));
  const frame = [
    mix(300n, third, -300n, second),
    mix(300n, first, -300n, second),
    mix(100n - share, total([first, second, third]), 3n * share, goal),
  ];
  /** @type {Piece[]} */
  const pieces = [];
  for (const chamber of certainChambers(model)) {
    const piece = pieceOf(chamber, frame);
    // In a wall, the chambers on both sides give the same piece, and `evaluate` takes the first.
    if (piece.corners.length && !isCovered(pieces, middleOf(piece))) pieces.push(piece);
  }
  if (model.symmetry) addImages(model, model.symmetry, { pieces, frame });
  return { pieces, frame };
}
