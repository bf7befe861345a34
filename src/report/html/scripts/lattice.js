// The curves of a K3 surface, found as a class needs them; see algebra/hyperbolic.rs.

/**
 * @typedef {{form: Vector[], ample: Vector, curves: Vector[], degree: bigint, polyhedral: boolean,
 *   mostSteps: bigint}} Lattice
 */

/** @type {(value: bigint) => bigint} */
function wholeRoot(value) {
  if (value <= 0n) return 0n;
  let guess = 1n << BigInt(2 * value.toString(16).length);
  while (guess * guess > value) guess = (guess + value / guess) / 2n;
  return guess;
}

/** @type {(form: Vector[], left: Vector, right: Vector) => bigint} */
const product = (form, left, right) => dot(left, combination(right, form));

/** @type {(rows: Vector[], size: number) => bigint} */
const minor = (rows, size) => (size ? rows[size - 1][size - 1] : 1n);

/**
 * An LLL basis of a positive definite form, and the form in it after Bareiss elimination.
 * @type {(gram: Vector[]) => [Vector[], Vector[]]}
 */
function reducedBasis(gram) {
  const basis = identity(gram.length);
  for (let place = 1; ; ) {
    const rows = basis.map((left) => basis.map((right) => product(gram, left, right)));
    for (let k = 0; k < rows.length; k++) {
      for (let i = k + 1; i < rows.length; i++) {
        rows[i] = mix(rows[k][k], rows[i], -rows[i][k], rows[k]).map((entry) => entry / minor(rows, k));
      }
    }
    if (place >= gram.length) return [basis, rows];
    for (let k = place - 1; k >= 0; k--) {
      const times = floorDivide(2n * rows[k][place] + rows[k][k], 2n * rows[k][k]);
      basis[place] = mix(1n, basis[place], -times, basis[k]);
      for (const row of rows) row[place] -= times * row[k];
    }
    const swapped = rows[place][place] * minor(rows, place - 1) + rows[place - 1][place] ** 2n;
    if (4n * swapped >= 3n * minor(rows, place) ** 2n) {
      place++;
    } else {
      [basis[place - 1], basis[place]] = [basis[place], basis[place - 1]];
      place = Math.max(place - 1, 1);
    }
  }
}

/**
 * The weights of one point on each line along the first basis vector that meets an ellipsoid.
 * @type {(rows: Vector[], bound: bigint, weights: Vector, used: bigint) => Vector[]}
 */
function linesOf(rows, bound, weights, used) {
  const level = rows.length - 1 - weights.length;
  if (!level) return [[0n, ...weights]];
  const [before, pivot] = [minor(rows, level), rows[level][level]];
  const radius = wholeRoot(before * (pivot * bound - used));
  const offset = dot(weights, rows[level].slice(level + 1));
  const found = [];
  for (let weight = -floorDivide(radius + offset, pivot); pivot * weight <= radius - offset; weight++) {
    found.push(linesOf(rows, bound, [weight, ...weights], (before * used + (pivot * weight + offset) ** 2n) / pivot));
  }
  return found.flat();
}

/**
 * The classes of square −2 on a line; if all are, those nearest to the start.
 * @type {(form: Vector[], base: Vector, step: Vector, start: Vector) => Vector[]}
 */
function rootsOn(form, base, step, start) {
  const [a, b, c] = [product(form, step, step), product(form, base, step), product(form, base, base) + 2n];
  const root = wholeRoot(b * b - a * c);
  const beside = () => -floorDivide(product(form, base, start), product(form, step, start));
  const tried = a ? [(root - b) / a, (-root - b) / a] : b ? [-c / (2n * b)] : [-1n, 0n, 1n].map((t) => t + beside());
  return tried.filter((t) => !(a * t * t + 2n * b * t + c)).map((t) => mix(1n, base, t, step));
}

/**
 * The first root whose mirror the segment meets, of those negative on the goal.
 * @type {(lattice: Lattice, start: Vector, end: Vector, goal: Vector) => Vector | undefined}
 */
function firstWall(lattice, start, end, goal) {
  const { form, ample } = lattice;
  const [mixed, near, far] = [product(form, start, end), product(form, start, start), product(form, end, end)];
  if (mixed * mixed > 64n * near * far) {
    const middle = primitive(mix(wholeRoot(far), start, wholeRoot(near), end));
    return firstWall(lattice, start, middle, goal) ?? firstWall(lattice, middle, end, goal);
  }
  const [left, right] = [combination(start, form), combination(end, form)];
  const [basis, rows] = reducedBasis(form.map((row, i) => mix(1n, mix(left[i], right, right[i], left), -mixed, row)));
  const met = linesOf(rows, 2n * mixed, [], 0n)
    .flatMap((weights) => rootsOn(form, combination(weights, basis), basis[0], start))
    .map((root) => ({ root, degree: product(form, ample, root), depth: -product(form, root, goal) }))
    .filter(({ root, degree, depth }) => degree > 0n && depth > 0n && product(form, root, end) <= 0n);
  met.sort((one, other) => {
    const keys = [one.degree * other.depth - other.degree * one.depth, one.degree - other.degree];
    return Number([...keys, ...mix(1n, one.root, -1n, other.root)].find(Boolean) ?? 0n);
  });
  return met.at(0)?.root;
}

/**
 * Subtracts fixed curves until the class is nef, and adds the class after each to `steps`.
 * @type {(lattice: Lattice, start: Vector, steps: Vector[]) => Ending}
 */
function subtractCurves(lattice, start, steps) {
  const { form, ample, degree: listedDegree } = lattice;
  const curves = [...lattice.curves];
  for (let [count, divisor] = [0n, start]; count < lattice.mostSteps; count++) {
    const dual = combination(divisor, form);
    const [degree, square] = [dot(dual, ample), dot(dual, divisor)];
    if (degree <= 0n) return isZero(divisor) ? "movable" : "not effective";
    const fixed = curves.find((curve) => dot(dual, curve) < 0n);
    if (fixed) {
      divisor = mix(1n, divisor, floorDivide(dot(dual, fixed), 2n), fixed);
      steps.push(divisor);
      continue;
    }
    // By the Hodge index theorem, no curve beyond the listed ones is in the way of these.
    const isNear = degree <= listedDegree || 2n * degree ** 2n <= listedDegree ** 2n * (square < 0n ? -square : square);
    const end = square > 0n ? divisor : mix(-square || 1n, ample, degree, divisor);
    const unlisted = !(lattice.polyhedral || isNear) && firstWall(lattice, ample, primitive(end), divisor);
    if (!unlisted) return square < 0n ? "not effective" : "movable";
    curves.push(unlisted);
  }
  return "unknown";
}

/** @type {(lattice: Lattice, divisor: Vector) => bigint | null} */
function latticeValue(lattice, divisor) {
  const steps = [divisor];
  const ending = subtractCurves(lattice, divisor, steps);
  if (ending !== "movable") return ending === "unknown" ? null : 0n;
  const nef = steps[steps.length - 1];
  const square = product(lattice.form, nef, nef);
  return square ? square / 2n + 2n : content(nef) + 1n;
}
