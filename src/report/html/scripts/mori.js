// The paper's Algorithm 1 on the Mori chamber data of a smooth Calabi–Yau threefold.

/**
 * A wall is a curve class with the divisor that it covers, or with null for a fibration.
 * @typedef {{intersections: Vector[][], secondChern: Vector, flops: [Vector, bigint][],
 *   walls: [Vector, Vector | null][], group: Symmetry, bases: [bigint, Vector[], Formula][],
 *   rays: Vector[] | null, period: bigint, mostSteps: bigint}} MoriData
 */

const NO_SECTIONS = { h0: 0n, reason: "no sections by the Mori chamber data" };

/**
 * The simplex method in integers. Taking the least index each time rules out cycles.
 * @type {(rays: Vector[], divisor: Vector) => boolean}
 */
function isSpanned(rays, divisor) {
  let [rows, scale] = [divisor.map((entry, axis) => [...rays.map((ray) => ray[axis]), entry]), 1n];
  const [basis, last] = [rows.map(() => -1), rays.length];
  for (;;) {
    const unmet = [...rows.keys()].filter((i) => rows[i][last] < 0n || (basis[i] < 0 && rows[i][last]));
    if (!unmet.length) return true;
    const place = unmet.reduce((i, j) => (basis[j] < basis[i] ? j : i));
    const pivot = rows[place].map((entry) => (rows[place][last] > 0n ? entry : -entry));
    const column = pivot.findIndex((entry) => entry > 0n);
    if (column === last) return false;
    rows = rows.map((row) => mix(pivot[column], row, -row[column], pivot).map((entry) => entry / scale));
    [rows[place], basis[place], scale] = [pivot, column, pivot[column]];
  }
}

/**
 * The class of the domain with the same h0, and the movable class of which it is an image.
 * @type {(model: Model, data: MoriData, start: Vector) => {end: Vector, movable: Vector} | "not effective" | "unknown"}
 */
function land(model, { walls, group, rays, mostSteps }, start) {
  /** @type {(own: Vector) => bigint} */
  const level = (own) => dot(group.height, own);
  const crossed = (/** @type {Vector} */ own) => walls.find(([curve]) => dot(curve, own) < 0n);
  /** @type {(own: Vector) => boolean} */
  const isLowest = (own) => group.moves.every((move) => level(combination(own, move.images)) >= level(own));
  let [end, back] = [start, identity(start.length)];
  for (let count = 0n; count < mostSteps; count++) {
    if (level(end) <= 0n) return isZero(end) ? { end, movable: end } : "not effective";
    const wall = crossed(end);
    if (wall) {
      const [curve, fixed] = wall;
      if (!fixed) return "not effective";
      end = mix(1n, end, floorDivide(dot(curve, end), -dot(curve, fixed)), fixed);
    } else if (isLowest(end)) {
      return !rays || isSpanned(rays, end) ? { end, movable: combination(end, back) } : "unknown";
    } else {
      const outcome = descend(model, group, end, (own) => (crossed(own) || isLowest(own) ? own : undefined));
      if (typeof outcome === "string") return outcome;
      [end, back] = [outcome.image, outcome.way.inverse.map((row) => combination(row, back))];
    }
  }
  return "unknown";
}

/** @type {(data: MoriData, end: Vector) => bigint | null} */
function sectionsAt(data, end) {
  let square = data.intersections.map((numbers) => dot(end, combination(end, numbers)));
  let chern = dot(data.secondChern, end);
  for (const [curve, count] of data.flops) {
    const degree = dot(curve, end);
    if (degree < 0n) [square, chern] = [mix(1n, square, -count * degree ** 2n, curve), chern + 2n * count * degree];
  }
  if (dot(square, end) > 0n) return (2n * dot(square, end) + chern) / 12n;
  const dimension = isZero(square) ? 1n : 2n;
  if (dimension === 1n && chern === 24n * content(end)) return content(end) + 1n;
  const base = data.bases.find(([own, equations]) => own === dimension && equations.every((form) => !dot(form, end)));
  return base ? valueOf(base[2], end) : null;
}

/** @type {(model: Model, data: MoriData, divisor: Vector) => Answer} */
function moriValue(model, data, divisor) {
  const reason = "the Mori chamber data";
  /** @type {(times: bigint) => Answer} */
  const plainly = (times) => {
    const landing = land(model, data, divisor.map((entry) => entry * times));
    if (landing === "not effective") return NO_SECTIONS;
    if (landing === "unknown") return { h0: null, reason: "withheld: unresolved region" };
    const h0 = sectionsAt(data, landing.end);
    return h0 === null ? NO_FACE : { h0, reason };
  };
  const answer = plainly(1n);
  if (answer !== NO_FACE) return answer;
  // On the multiples of a big class in one coset, h0 is a cubic.
  const far = [1n, 2n, 3n, 4n, 5n].flatMap((j) => plainly(1n + j * data.period).h0 ?? []);
  const isBig = far.length === 5 && !dot([1n, -4n, 6n, -4n, 1n], far) && dot([-1n, 3n, -3n, 1n], far) > 0n;
  return isBig ? { h0: dot([4n, -6n, 4n, -1n], far), reason } : answer;
}

/**
 * All subtractions are one step.
 * @type {(model: Model, data: MoriData, divisor: Vector, steps: Vector[]) => Ending}
 */
function subtractByData(model, data, divisor, steps) {
  const landing = land(model, data, divisor);
  if (typeof landing === "string") return landing;
  if (landing.movable.some((entry, axis) => entry !== divisor[axis])) steps.push(landing.movable);
  return "movable";
}
