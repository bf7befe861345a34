#!/usr/bin/env python3
"""Uses the scripts of reports in Chromium, and compares what they show with `eval`.

Usage: tests/browser/interaction.py MORISCOPE [MODEL.json ...]

The default models are those on which tests/exports/run.py tries the exports, and Example 4.
"""

import csv
import io
import json
import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "exports"))

from check import TEXT
from chromium import Tab, open_tab
from run import FIXTURES, Class, cases, run, scattered

TYPE = """(classes => classes.map(text => {
  const field = id => document.getElementById(id);
  field('class').value = text;
  field('class').dispatchEvent(new Event('change'));
  return ['value', 'reason', 'steps', 'image'].map(id => field(id)?.textContent ?? '');
}))"""

MOVE = """(settings => {
  for (const [id, value] of Object.entries(settings)) {
    const control = document.getElementById(id);
    if (control) control.value = value;
    control?.dispatchEvent(new Event('input', {bubbles: true}));
  }
  return [...document.querySelectorAll('#view [data-class]')].map(polygon =>
    [polygon.parentNode.querySelector('title').textContent, polygon.dataset.class,
     polygon.getAttribute('points')]);
})"""

# Classes all over the plane in view, each with whether a piece holds it.
GRID = """(() => {
  const model = storedModel(), {pieces, frame} = chosenSection(model, model.plane);
  const corners = pieces.flatMap(piece => piece.corners);
  const pick = step => corners[step % corners.length];
  return Array.from({length: corners.length ? 300 : 0}, (_, step) => {
    const [a, b, c] = [pick(step), pick(7 * step + 1), pick(step * step + 2)];
    const far = mix(BigInt(1 + step % 11) * c[2], b, BigInt(1 + step % 7) * b[2], c);
    const point = mix(BigInt(1 + step % 5) * far[2], a, 3n * a[2], far);
    return [primitive(combination(point, frame)).join(), isCovered(pieces, point)];
  });
})()"""

DRAWING = "document.getElementById('view').innerHTML"

STRAY_NAMES = """[...document.querySelectorAll('#view a text')].filter(text => {
  const {x, width} = text.getBBox(), y = Number(text.getAttribute('y'));
  const polygon = text.parentNode.querySelector('polygon');
  return [x, x + width].some(across =>
    [y - 5, y + 5].some(up => !polygon.isPointInFill(new DOMPoint(across, up))));
}).map(text => `the viewer writes ${text.textContent} across a wall`)"""

CRAMPED = """(() => {
  const heights = [...document.querySelector('tbody').rows].map(row => row.offsetHeight);
  const frame = document.querySelector('.wide'), line = document.querySelector('td a').offsetHeight;
  return Math.max(...heights) > 2.5 * line || frame.scrollWidth > frame.clientWidth;
})()"""

SORT = """(column => {
  document.querySelectorAll('thead button')[column].click();
  return [...document.querySelector('tbody').rows].map(row => row.cells[column].textContent);
})"""


def answers(binary: Path, work: Path, classes: list[Class]) -> list[list[str]]:
    """The value, movable class, reason and steps that `eval` gives for each class."""
    flags = [f"--class={','.join(map(str, divisor))}" for divisor in classes]
    rows = list(csv.reader(io.StringIO(run(binary, "eval", work, "--steps", *flags))))
    return [row[-4:] for row in rows[1:]]


def typed_faults(tab: Tab, binary: Path, work: Path, classes: list[Class]) -> Iterator[str]:
    texts = [", ".join(map(str, divisor)) for divisor in classes]
    shown = tab.evaluate(f"{TYPE}({json.dumps(texts)})")
    for text in ("1.5", texts[0].replace(",", ",,", 1) + ("" if "," in texts[0] else ",")):
        (refused,) = tab.evaluate(f"{TYPE}({json.dumps([text])})")
        if refused[0] or "integer" not in refused[1]:
            yield f"{text} gives {refused}"
    for seen in [own for own in shown if own[1].startswith("by symmetry: chamber")][:5]:
        image = tuple(map(int, re.findall(r"-?[0-9]+", seen[3].replace("−", "-"))))
        h0, _, reason, _ = answers(binary, work, [image])[0]
        if h0 != seen[0] or not seen[1].startswith(f"by symmetry: {reason}"):
            yield f"{seen} names an image with h0 = {h0}, from {reason}"
    expected = answers(binary, work, classes)
    for text, seen, (h0, movable, reason, steps) in zip(texts, shown, expected, strict=True):
        chain = re.findall(r"\((.*?)\)", seen[2].replace("−", "-").replace(",", ""))[1:]
        whole = steps.split(";") if steps else []
        is_chain = chain == whole or ("…" in seen[2] and chain[-1] == whole[-1])
        is_ending = seen[2].endswith("is movable") == bool(movable)
        if seen[:2] != [h0 or "not determined", reason] or not is_chain or not is_ending:
            yield f"({text}) gives {seen}, and eval {[h0, reason, steps, movable]}"


def padded(text: str, width: int) -> Class:
    return (*map(int, text.split(",")), *[0] * width)[:width]


def gaps(tab: Tab, binary: Path, work: Path, width: int) -> Iterator[str]:
    """Where `eval` finds a chamber in the plane, and the viewer draws none."""
    grid = tab.evaluate(GRID)
    found = answers(binary, work, [padded(text, width) for text, _ in grid]) if grid else []
    images = []
    for (text, is_drawn), (_, _, reason, _) in zip(grid, found, strict=True):
        if reason.startswith(("chamber", "the inner cone")) and not is_drawn:
            yield f"the viewer leaves {text} white, and eval says {reason}"
        if reason.startswith("by symmetry: chamber"):
            images.append(is_drawn)
    # Of infinitely many images, only the nearest are drawn.
    if sum(images) < 0.8 * len(images):
        yield f"the viewer draws {sum(images)} of {len(images)} classes in images of chambers"


def viewer_faults(tab: Tab, binary: Path, work: Path, width: int) -> Iterator[str]:
    settings = [{"turn": 0, "share": 0}, {"turn": 70, "tilt": 20, "share": 37}, {"share": 98}]
    views = []
    for own in settings:
        views.append(tab.evaluate(f"{MOVE}({json.dumps(own)})"))
        yield from tab.evaluate(STRAY_NAMES)
        yield from gaps(tab, binary, work, width)
    if not views[0] or views[0] == views[1]:
        yield "the viewer shows nothing, or does not move"
        return
    pieces = [piece for view in views for piece in view]
    classes = [padded(inside, width) for _, inside, _ in pieces]
    for (name, inside, _), answer in zip(pieces, answers(binary, work, classes), strict=True):
        is_image = name.startswith("An image") and re.match(r"by symmetry: .* C\d", answer[2])
        if answer[2] not in (f"chamber {name}", f"the inner cone of {name}") and not is_image:
            yield f"the viewer draws {name} at {inside}, and eval says {answer[2]}"
    (work / "away.html").write_text("<!doctype html><link rel=icon href='data:,'>")
    tab.leave_and_return(work / "away.html")
    restored = tab.evaluate(DRAWING)
    tab.evaluate("document.getElementById('viewer').dispatchEvent(new Event('input'))")
    if tab.evaluate(DRAWING) != restored:
        yield "after Back, the viewer disagrees with its controls"


def faults(tab: Tab, binary: Path, work: Path, classes: list[Class]) -> Iterator[str]:
    model = json.loads((work / "model.json").read_text())
    width = len(model["variables"])
    run(binary, "report", work)
    tab.load(work / "report.html")
    yield from tab.evaluate(TEXT)
    yield from typed_faults(tab, binary, work, classes + scattered(width))
    is_drawn = model["chambers"] and model["birational"]["effective_cone"]
    if model["class_group"]["rank"] > 2 and is_drawn:
        yield from viewer_faults(tab, binary, work, width)
    yield from map(str, tab.raised("Runtime.exceptionThrown") + tab.raised("Log.entryAdded"))


def survey_faults(tab: Tab, binary: Path, work: Path) -> Iterator[str]:
    tables = ("paper-1.csv", "paper-3.csv", "pycicy-p1p3.csv")
    run(binary, "fit", *tables, "--out", work / "survey", folder=FIXTURES)
    tab.load(work / "survey" / "index.html")
    if tab.evaluate(CRAMPED):
        yield "the lines of the survey wrap, or do not fit the window"
    rising, falling = (tab.evaluate(f"{SORT}(0)") for _ in range(2))
    if len(rising) != 3 or rising != sorted(rising) or falling != rising[::-1]:
        yield f"the survey is sorted as {rising}, and then as {falling}"


def models(binary: Path, work: Path) -> Iterator[tuple[str, list[Class]]]:
    for text, expected in cases(binary, work):
        yield text, list(expected)[:300]
    run(binary, "forward", FIXTURES / "paper-4.toml", "--out", work, "--no-report")
    yield (work / "model.json").read_text(), []


def main() -> int:
    binary, found = Path(sys.argv[1]).resolve(), []
    named: list[tuple[str, list[Class]]] = [(Path(name).read_text(), []) for name in sys.argv[2:]]
    with tempfile.TemporaryDirectory() as folder, open_tab() as tab:
        work = Path(folder)
        for count, (text, classes) in enumerate(named or models(binary, work), 1):
            (work / "model.json").write_text(text)
            found += [f"model {count}: {fault}" for fault in faults(tab, binary, work, classes)][:5]
        found += survey_faults(tab, binary, work)
    print("\n".join(found) or f"the reports of {count} models answer as eval does")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
