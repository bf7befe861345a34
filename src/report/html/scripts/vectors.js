// Exact arithmetic on lists of integers.

/** @type {(above: bigint, below: bigint) => bigint} */
const mod = (above, below) => ((above % below) + below) % below;

/** @type {(above: bigint, below: bigint) => bigint} */
const floorDivide = (above, below) => (above - mod(above, below)) / below;

/** @type {(form: Vector, divisor: Vector) => bigint} */
const dot = (form, divisor) => form.reduce((sum, entry, axis) => sum + entry * divisor[axis], 0n);

/** @type {(a: bigint, left: Vector, b: bigint, right: Vector) => Vector} */
const mix = (a, left, b, right) => left.map((entry, axis) => a * entry + b * right[axis]);

/** @type {(weights: Vector, rows: Vector[]) => Vector} */
const combination = (weights, rows) => rows[0].map((_, axis) => dot(weights, rows.map((row) => row[axis])));

/** @type {(divisor: Vector) => boolean} */
const isZero = (divisor) => divisor.every((entry) => !entry);

/** @type {(size: number) => Vector[]} */
const identity = (size) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => BigInt(i === j)));

/** @type {(divisor: Vector) => bigint} */
const content = (divisor) =>
  divisor.reduce((a, b) => {
    while (b) [a, b] = [b, a % b];
    return a < 0n ? -a : a;
  }, 0n);

/** @type {(divisor: Vector) => Vector} */
function primitive(divisor) {
  const common = content(divisor);
  return divisor.map((entry) => entry / common);
}
