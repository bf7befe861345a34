// Connects the page's fields to the model that it holds.

/** @type {(id: string) => HTMLInputElement} */
const field = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {(divisor: Vector) => string} */
const shown = (divisor) => `(${divisor.join(", ")})`.replaceAll("-", "−");

/** The most steps of a subtraction that are written out. */
const MOST_SHOWN = 40;

/** @type {(model: Model) => void} */
function answer(model) {
  const typed = field("class").value.replaceAll("−", "-").trim();
  const entries = typed.replace(/^[([{](.*)[)\]}]$/, "$1").trim().split(/\s*,\s*|\s+/);
  const [value, reason, carried, way] = ["value", "reason", "image", "steps"].map(field);
  for (const cell of [value, reason, carried, way]) cell?.replaceChildren();
  if (entries.length !== Number(model.width) || !entries.every((entry) => /^[+-]?\d+$/.test(entry))) {
    reason.append(`Type ${model.width} ${model.width > 1n ? "integers, with commas between them" : "integer"}.`);
    return;
  }
  const divisor = entries.map(BigInt);
  const { h0, reason: words, place, image } = evaluate(model, divisor);
  const isOutside = words.endsWith(OUTSIDE.reason);
  // The lattice gives 0 outside the effective cone too, where no multiple has a section either.
  const factorial = divisor.reduce((product, _, axis) => product * BigInt(axis + 1), 1n);
  const multiple = divisor.map((entry) => entry * factorial);
  const isUntold = model.mori && words === NO_SECTIONS.reason;
  const isHole = h0 === 0n && !isOutside && !isUntold && (!model.lattice || Boolean(evaluate(model, multiple).h0));
  value.append(h0 === null ? "not determined" : String(h0));
  const anchor = place && `#${"closed" in place ? "face" : "chamber"}-${place.name.slice(1)}`;
  drawn(reason, "a", anchor ? { href: anchor } : {}, words + (isHole ? " (a hole)" : ""));
  carried?.append(image ? `${shown(image)} has the same h⁰` : "none is used");
  if (isOutside) return;
  const steps = [divisor];
  const ending = subtract(model, divisor, steps);
  const chain = steps.map(shown);
  if (chain.length > MOST_SHOWN) chain.splice(MOST_SHOWN - 1, chain.length - MOST_SHOWN, "…");
  const verdict = ending === "unknown" ? "lies beyond the confirmed chambers" : `is ${ending}`;
  way.append(`${chain.join(" → ")}${steps.length > 1 ? ", which" : ""} ${verdict}`);
}

/** @type {(model: Model, plane: Plane) => Section} */
const chosenSection = (model, plane) =>
  field("share")
    ? cut(model, plane, plane.targets[Number(field("target").value)], BigInt(field("share").value))
    : cut(model, plane, plane.corners[0], 0n);

/** @type {() => Model} */
const storedModel = () =>
  JSON.parse(field("model").textContent ?? "", (_, entry) =>
    typeof entry === "number" || (typeof entry === "string" && /^-?\d+$/.test(entry)) ? BigInt(entry) : entry,
  );

{
  const model = storedModel();
  const { plane } = model;
  field("class").addEventListener("change", () => answer(model));
  answer(model);
  if (plane) {
    let section = chosenSection(model, plane);
    const redraw = () => {
      const angles = field("turn") ? ["turn", "tilt"].map((id) => Number(field(id).value)) : undefined;
      draw(field("view"), section, angles);
      explain(field("legend"), section.pieces);
    };
    field("viewer").addEventListener("input", () => {
      if (field("share")) section = chosenSection(model, plane);
      redraw();
    });
    redraw();
  }
  document.body.classList.add("scripted");
}
