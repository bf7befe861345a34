// h0 and integral Zariski subtraction in exact integers, step by step as `moriscope eval` does them.

/**
 * @typedef {bigint[]} Vector
 * @typedef {{terms: [bigint, bigint[]][], denominator: bigint}} Polynomial
 * @typedef {{residues: [Vector, bigint][], pieces: Polynomial[]}} Formula
 * @typedef {{class: Vector, form: Vector, denominator: bigint}} Zariski
 * @typedef {{name: string, kind: string, facets: Vector[], inner: Vector[] | null,
 *   volume: Polynomial, formula: Formula, zariski: Zariski[] | null}} Chamber
 * @typedef {{name: string, equations: Vector[], facets: Vector[], closed: boolean,
 *   formula: Formula}} Face
 * @typedef {{images: Vector[], inverse: Vector[]}} Move
 * @typedef {{height: Vector, moves: Move[], products: Move[], keepsFaces: boolean,
 *   movesPerLeap: bigint, mostMoves: bigint}} Symmetry
 * @typedef {{width: bigint, torsion: Vector, outer: Vector[], chambers: Chamber[], faces: Face[],
 *   symmetry: Symmetry | null, lattice: Lattice | null, mori: MoriData | null, mostSteps: bigint,
 *   plane: Plane | null}} Model
 * @typedef {{h0: bigint | null, reason: string, place?: Chamber | Face, image?: Vector}} Answer
 * @typedef {"movable" | "not effective" | "unknown"} Ending
 */

const OUTSIDE = { h0: 0n, reason: "outside the effective cone" };
const NO_FACE = { h0: null, reason: "withheld: unresolved boundary face" };

/** @type {(model: Model, divisor: Vector) => Vector} */
function reduce(model, divisor) {
  const rank = divisor.length - model.torsion.length;
  return divisor.map((entry, axis) => (axis < rank ? entry : mod(entry, model.torsion[axis - rank])));
}

/** @type {(model: Model, divisor: Vector) => boolean} */
const isTorsion = (model, divisor) => isZero(divisor.slice(0, divisor.length - model.torsion.length));

/** @type {(forms: Vector[], divisor: Vector, least?: bigint) => boolean} */
const reaches = (forms, divisor, least = 0n) => forms.every((form) => dot(form, divisor) >= least);

/** @type {(polynomial: Polynomial, divisor: Vector) => bigint} */
const numerator = (polynomial, divisor) =>
  polynomial.terms.reduce(
    (sum, [factor, axes]) => sum + axes.reduce((term, axis) => term * divisor[Number(axis)], factor),
    0n,
  );

/** @type {(formula: Formula, divisor: Vector) => bigint | null} */
function valueOf(formula, divisor) {
  let coset = 0n;
  for (const [form, order] of formula.residues) coset = coset * order + mod(dot(form, divisor), order);
  const piece = formula.pieces[Number(coset)];
  const multiple = numerator(piece, divisor);
  return multiple % piece.denominator ? null : multiple / piece.denominator;
}

/** @type {(model: Model, divisor: Vector) => Chamber | undefined} */
const holderOf = (model, divisor) =>
  model.chambers.find((own) => own.kind !== "candidate" && reaches(own.facets, divisor));

/** @type {(model: Model, divisor: Vector) => Answer} */
function listed(model, divisor) {
  if (isTorsion(model, divisor)) {
    return { h0: BigInt(isZero(reduce(model, divisor))), reason: "numerically trivial" };
  }
  if (!reaches(model.outer, divisor)) return OUTSIDE;
  /** @type {(own: Chamber) => boolean} */
  const isBig = (own) => reaches(own.facets, divisor, 1n) || numerator(own.volume, divisor) > 0n;
  /** @type {(place: Chamber | Face, kind: string) => Answer} */
  const by = (place, kind) => ({ h0: valueOf(place.formula, divisor), reason: `${kind} ${place.name}`, place });
  const holder = holderOf(model, divisor);
  if (!holder) {
    const inner = model.chambers.find((own) => own.inner && reaches(own.inner, divisor) && isBig(own));
    if (inner) return by(inner, "the inner cone of");
    const place = model.chambers.find((own) => reaches(own.facets, divisor));
    const cause = place ? `${place.name} is only a candidate` : "unresolved region";
    return { h0: null, reason: `withheld: ${cause}`, place };
  }
  if (isBig(holder)) return by(holder, "chamber");
  const face = model.faces.find(
    (own) => own.equations.every((form) => !dot(form, divisor)) && reaches(own.facets, divisor, own.closed ? 0n : 1n),
  );
  return face ? by(face, "boundary face") : NO_FACE;
}

/** @type {(size: number) => Move} */
const standstill = (size) => ({ images: identity(size), inverse: identity(size) });

/**
 * Lowers a class until `visit` accepts an image; `way` takes the class to that image.
 * @type {<T>(model: Model, symmetry: Symmetry, start: Vector, visit: (image: Vector) => T | undefined) =>
 *   {found: T, image: Vector, way: Move} | "not effective" | "unknown"}
 */
function descend(model, symmetry, start, visit) {
  /** @type {(divisor: Vector, images: Vector[]) => Vector} */
  const moved = (divisor, images) => reduce(model, combination(divisor, images));
  /** @type {(first: Move, second: Move) => Move} */
  const then = (first, second) => ({
    images: first.images.map((row) => moved(row, second.images)),
    inverse: second.inverse.map((row) => moved(row, first.inverse)),
  });
  const still = standstill(start.length);
  let [image, way, recent] = [start, still, still];
  /** @type {(move: Move) => void} */
  const carry = (move) => {
    [image, way] = [moved(image, move.images), then(way, move)];
  };
  /** @type {(moves: Move[]) => Move | undefined} */
  const lowering = (moves) => {
    let [least, best] = [dot(symmetry.height, image), /** @type {Move | undefined} */ (undefined)];
    for (const move of moves) {
      const height = dot(symmetry.height, combination(image, move.images));
      if (height < least) [least, best] = [height, move];
    }
    return best;
  };
  for (let count = 1n; count <= symmetry.mostMoves; count++) {
    if (dot(symmetry.height, image) <= 0n) return "not effective";
    const isSeen = (/** @type {Move} */ own) => visit(moved(image, own.images)) !== undefined;
    const move = lowering(symmetry.moves) ?? symmetry.products.find(isSeen) ?? lowering(symmetry.products);
    if (!move) break;
    const isLast = symmetry.products.includes(move) && isSeen(move);
    carry(move);
    recent = then(recent, move);
    if (!isLast && count % symmetry.movesPerLeap === 0n) {
      // Near a cusp the same moves recur, so their powers are a short cut.
      for (; dot(symmetry.height, image) > 0n && lowering([recent]); recent = then(recent, recent)) carry(recent);
      recent = still;
    }
    const found = visit(image);
    if (found !== undefined) return { found, image, way };
  }
  return "unknown";
}

/** @type {(model: Model, divisor: Vector) => Answer} */
function evaluate(model, divisor) {
  const [answer, { symmetry, lattice, mori }] = [listed(model, divisor), model];
  if (answer.h0 !== null) return answer;
  const h0 = lattice && latticeValue(lattice, divisor);
  if (h0 !== null) return { h0, reason: "the lattice of the K3 surface" };
  const otherwise = () => (mori ? moriValue(model, mori, divisor) : answer);
  if (!symmetry) return otherwise();
  const outcome = descend(model, symmetry, divisor, (image) => {
    const own = listed(model, image);
    const mayTwist = !symmetry.keepsFaces && own.place && "closed" in own.place;
    return own.h0 === null || mayTwist ? undefined : own;
  });
  if (outcome === "unknown") return otherwise();
  const found = outcome === "not effective" ? OUTSIDE : { ...outcome.found, image: outcome.image };
  return { ...found, reason: `by symmetry: ${found.reason}` };
}

/**
 * The paper's Algorithm 1. It adds the class after each step to `steps`.
 * @type {(model: Model, start: Vector, steps: Vector[]) => Ending}
 */
function subtract(model, start, steps) {
  /** @type {(image: Vector) => Chamber | "not effective" | undefined} */
  const visit = (image) => (reaches(model.outer, image) ? holderOf(model, image) : "not effective");
  let divisor = reduce(model, start);
  for (let count = 0n; count < model.mostSteps; count++) {
    if (isTorsion(model, divisor)) return isZero(divisor) ? "movable" : "not effective";
    const near = visit(divisor);
    const outcome = near
      ? { found: near, image: divisor, way: standstill(divisor.length) }
      : model.symmetry ? descend(model, model.symmetry, divisor, visit) : "unknown";
    if (outcome === "unknown" && model.lattice) return subtractCurves(model.lattice, divisor, steps);
    if (outcome === "unknown" && model.mori) return subtractByData(model, model.mori, divisor, steps);
    if (typeof outcome === "string") return outcome;
    let { found, image, way } = outcome;
    if (found === "not effective") return found;
    if (found.kind === "movable") return "movable";
    if (!found.zariski) return "unknown";
    let [isMoved, isRounded] = [false, false];
    for (const { class: exceptional, form, denominator } of found.zariski) {
      const multiple = floorDivide(-dot(form, image), denominator);
      isRounded ||= dot(form, image) % denominator !== 0n;
      isMoved ||= multiple !== 0n;
      image = mix(1n, image, multiple, exceptional);
    }
    divisor = reduce(model, combination(image, way.inverse));
    if (isMoved) steps.push(divisor);
    if (!isRounded) return isTorsion(model, divisor) && !isZero(divisor) ? "not effective" : "movable";
  }
  return "unknown";
}
