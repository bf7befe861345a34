#!/usr/bin/env python3
"""Opens reports in Chromium: no errors, no requests, and the picture leads to the sections.

Usage: tests/browser/check.py [REPORT.html ...]   (default: those under reports/)
"""

import sys
import tempfile
from pathlib import Path

from chromium import Tab, open_tab

LAYOUT = """(() => {
  const all = selector => [...document.querySelectorAll(selector)];
  const faults = [];
  for (const link of all('a[href]')) {
    const target = link.getAttribute('href');
    if (!target.startsWith('#') || !document.getElementById(target.slice(1)))
      faults.push(`the link ${target} leads nowhere`);
  }
  for (const {id} of all('.chamber'))
    if (!all(`figure a[href="#${id}"] title`).some(title => title.textContent.includes('=')))
      faults.push(`no picture shows the formula of ${id}`);
  if (!all('math').some(formula => formula.getBoundingClientRect().height > 0))
    faults.push('nothing is typeset');
  if (document.documentElement.scrollWidth > innerWidth) faults.push('the page is too wide');
  return faults;
})()"""

# Words of a picture that overlap or are clipped, in the page's font and in two others.
TEXT = """['', 'monospace', 'sans-serif'].flatMap(font =>
  [...document.querySelectorAll('figure svg')].flatMap(picture => {
    picture.style.fontFamily = font;
    const frame = picture.viewBox.baseVal, faults = [];
    const boxes = [...picture.querySelectorAll('text')].filter(text => text.textContent).map(text => {
      const {x, width} = text.getBBox(), size = text.getAttribute('font-size');
      const base = Number(text.getAttribute('y'));
      return {words: text.textContent, left: x, right: x + width,
              top: base - 0.75 * size, bottom: base + 0.2 * size};
    });
    boxes.forEach((box, index) => {
      if (box.left < 0 || box.top < 0 || box.right > frame.width || box.bottom > frame.height)
        faults.push(`"${box.words}" is clipped`);
      for (const other of boxes.slice(0, index))
        if (box.left < other.right && other.left < box.right
            && box.top < other.bottom && other.top < box.bottom)
          faults.push(`"${box.words}" overlaps "${other.words}"`);
    });
    picture.style.fontFamily = '';
    return faults;
  }))"""

# A point of the window at which the pointer meets a chamber in a picture.
AIM = """(id => {
  for (const link of document.querySelectorAll(`svg a[href="#${id}"]`)) {
    link.scrollIntoView({block: 'center'});
    const box = link.getBoundingClientRect();
    for (let step = 0; step < 1600; step++) {
      const x = Math.round(box.left + box.width * (step % 40 + 0.5) / 40);
      const y = Math.round(box.top + box.height * (step + 0.5) / 1600);
      if (link.contains(document.elementFromPoint(x, y))) return [x, y];
    }
  }
})"""

ARRIVED = """(async id => {
  await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
  const formula = document.querySelector(`#${id}:target .formula`);
  const top = formula?.getBoundingClientRect().top;
  return formula?.checkVisibility() && top >= 0 && top < innerHeight;
})"""

NARROW = """[...document.querySelectorAll('.cases td')]
  .filter(cell => cell.checkVisibility() && cell.getBoundingClientRect().right > innerWidth)
  .map(cell => `on a phone, "${cell.textContent}" is cut off`)
  .concat(document.documentElement.scrollWidth > innerWidth ? ['the page is wider than a phone'] : [])"""

MAX_CLICKS = 12

# Each spoils a report in one way, with the words by which the check must notice.
SABOTAGE = [
    ("<main>", '<main><img src="missing.png">', "error"),
    ("img-src data:", 'img-src file:"><img src="missing.png', "request"),
    ("id=chamber-1 ", "id=chamber-0 ", "leads nowhere"),
    ('pointer-events="visible"', "", "click"),
    ('textLength="', 'textLength="1', "overlaps"),
    ('<text x="', '<text x="9', "clipped"),
]


def faults(tab: Tab, report: Path) -> list[str]:
    tab.load(report)
    found: list[str] = tab.evaluate(LAYOUT) + tab.evaluate(TEXT)
    chambers = tab.evaluate("[...document.querySelectorAll('.chamber')].map(card => card.id)")
    for chamber in chambers[:MAX_CLICKS]:
        if point := tab.evaluate(f"{AIM}({chamber!r})"):
            tab.click(*point)
        if not tab.evaluate(f"{ARRIVED}({chamber!r})"):
            found.append(f"no click in a picture leads to {chamber}")
    phone = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    tab.call("Emulation.setDeviceMetricsOverride", **phone)
    found += tab.evaluate(NARROW)
    tab.call("Emulation.clearDeviceMetricsOverride")
    found += [f"error: {event['entry']['text']}" for event in tab.raised("Log.entryAdded")]
    found += [f"error: {event}" for event in tab.raised("Runtime.exceptionThrown")]
    urls = [event["request"]["url"] for event in tab.raised("Network.requestWillBeSent")]
    return found + [f"request for {url}" for url in urls[1:] if not url.startswith("data:")]


def blind_spots(tab: Tab, report: Path) -> list[str]:
    """The kinds of fault that the check fails to see in spoilt copies of a report."""
    page, missed = report.read_text(encoding="utf-8"), []
    with tempfile.TemporaryDirectory() as folder:
        for number, (old, new, sign) in enumerate(SABOTAGE):
            copy = Path(folder, f"{number}.html")
            copy.write_text(page.replace(old, new), encoding="utf-8")
            if not any(sign in fault for fault in faults(tab, copy)):
                missed.append(f"the check missed a planted fault ({sign})")
    return missed


def main() -> int:
    examples = sorted(Path(__file__).resolve().parents[2].glob("reports/*/report.html"))
    reports = [Path(argument) for argument in sys.argv[1:]] or examples
    with open_tab() as tab:
        found = [f"{report}: {fault}" for report in reports for fault in faults(tab, report)]
        found += blind_spots(tab, examples[0]) if examples else ["reports/ holds no report"]
    print("\n".join(found) or f"{len(reports)} reports pass in Chromium")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
