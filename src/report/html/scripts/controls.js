// Connects the page's fields to the model that it holds.

/** @type {(id: string) => HTMLInputElement} */
const field = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @type {(divisor: Vector) => string} */
const shown = (divisor) => `(${divisor.join(", ")})`.replaceAll("-", "−");

/** The most steps of a subtraction that are written out. */
const MOST_SHOWN = 40;

/** @type {(model: Model) => void} */
function answer(model) {
  const entries = field("class").value.replaceAll("−", "-").split(/[\s,()[\]{}]+/).filter(Boolean);
  const [value, reason, way] = ["value", "reason", "steps"].map(field);
  for (const cell of [value, reason, way]) cell.replaceChildren();
  if (entries.length !== Number(model.width) || !entries.every((entry) => /^[+-]?\d+$/.test(entry))) {
    reason.append(`Type ${model.width} ${model.width > 1n ? "integers, with commas between them" : "integer"}.`);
    return;
  }
  const divisor = entries.map(BigInt);
  const { h0, reason: words, place } = evaluate(model, divisor);
  const isOutside = words.endsWith(OUTSIDE.reason);
  value.append(h0 === null ? "not determined" : String(h0));
  const anchor = place && `#${"closed" in place ? "face" : "chamber"}-${place.name.slice(1)}`;
  drawn(reason, "a", anchor ? { href: anchor } : {}, words + (h0 === 0n && !isOutside ? " (a hole)" : ""));
  if (isOutside) return;
  const steps = [divisor];
  const ending = subtract(model, divisor, steps);
  const chain = steps.map(shown);
  if (chain.length > MOST_SHOWN) chain.splice(MOST_SHOWN - 1, chain.length - MOST_SHOWN, "…");
  const verdict = ending === "unknown" ? "lies beyond the confirmed chambers" : `is ${ending}`;
  way.append(`${chain.join(" → ")}${steps.length > 1 ? ", which" : ""} ${verdict}`);
}

/** @type {(model: Model, plane: Plane) => void} */
function redraw(model, plane) {
  const number = (/** @type {string} */ id) => Number(field(id).value);
  if (field("turn")) draw(field("view"), cut(model, plane, plane.corners[0], 0), ["turn", "tilt"].map(number));
  else draw(field("view"), cut(model, plane, plane.targets[number("target")], number("share") / 100));
}

{
  /** @type {Model} */
  const model = JSON.parse(field("model").textContent ?? "", (_, entry) =>
    typeof entry === "number" || (typeof entry === "string" && /^-?\d+$/.test(entry)) ? BigInt(entry) : entry,
  );
  const { plane } = model;
  field("class").addEventListener("change", () => answer(model));
  answer(model);
  if (plane) {
    field("viewer").addEventListener("input", () => redraw(model, plane));
    redraw(model, plane);
  }
  document.body.classList.add("scripted");
}
