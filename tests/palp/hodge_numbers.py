#!/usr/bin/env python3
"""Runs PALP, and checks that moriscope reads the variety whose Hodge numbers PALP prints.

Usage: tests/palp/hodge_numbers.py MORISCOPE
"""

import re
import subprocess
import sys
from collections.abc import Iterator

# Each flag of poly.x that prints a polytope, alone and in the usual company.
FLAGS = ["", "v", "p", "e", "d", "a", "N", "V", "P", "PZ", "gv", "ge", "ve", "gvem", "gdp", "gt"]
# These have few monomials or few divisors, so that every reading is quick.
FURTHER = [
    "2 1 1 0 0 0 0  4 0 0 1 1 1 1",
    "3 1 1 1 0 0 0  3 0 0 0 1 1 1",
    "5 1 1 1 1 1 /Z5: 0 1 2 3 4",
    "6 1 1 1 1 1 1",
    "12 1 1 2 2 2 4",
]
NEF = ["6 1 1 1 1 1 1", "3 1 1 1 0 0 0 0  4 0 0 0 1 1 1 1", "2 1 1 0 0 0 0 0  5 0 0 1 1 1 1 1"]
MAX_H11 = 6


def palp(command: list[str], text: str = "") -> str:
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def hodge_numbers(text: str) -> list[list[int]]:
    """Those of each line that has any."""
    found = re.findall(r"\b(?:H|Pic):(\d+(?:[, ]\d+)*)", text)
    return [[int(number) for number in re.split("[, ]", numbers)] for numbers in found]


def description(moriscope: str, text: str, entry: int) -> str:
    """The first sentence of what `tabulate` says of the variety, or else its error."""
    line = [moriscope, "tabulate", "-", "--entry", str(entry)]

    def said(box: str) -> str:
        run = [*line, f"--box={box}"]
        return subprocess.run(run, input=text, capture_output=True, text=True, check=False).stderr

    words = said("0:0")
    if wanted := re.search(r"write --box=(\S+)", words):
        words = said(wanted[1].replace("lo:hi", "0:0"))
    sentence = re.search(r"^The general .*?\.(?= |$)", words, re.MULTILINE)
    return sentence[0] if sentence else words


def stated(sentence: str) -> list[int]:
    return [int(number) for number in re.findall(r"(?:h\d1 = |Picard number )(\d+)", sentence)]


def weight_systems() -> Iterator[tuple[str, list[int]]]:
    surfaces, threefolds = palp(["cws.x", "-w3"]), palp(["cws.x", "-w4", "5", "12"])
    listed = [line for line in (surfaces + threefolds).splitlines() if re.search(r" rt?$", line)]
    for weights in [line.rstrip("rt ") for line in listed] + FURTHER:
        [numbers] = hodge_numbers(palp(["poly.x", "-f"], weights + "\n"))
        if numbers[0] <= MAX_H11:
            yield weights, numbers


def main(moriscope: str) -> int:
    faults, checked = [], 0
    systems = list(weight_systems())
    # All in one file, so that PALP's matrices must also be grouped rightly.
    listed = "".join(f"{each}\n" for each, _ in systems)
    matrices = palp(["poly.x", "-fv"], listed)
    runs = [(flags, listed) for flags in FLAGS] + [
        (flags, matrices) for flags in ["Tv", "gv", "ge"]
    ]
    for flags, given in runs:
        text = palp(["poly.x", f"-f{flags}"], given)
        for entry, (weights, numbers) in enumerate(systems, 1):
            sentence = description(moriscope, text, entry)
            checked += 1
            if stated(sentence) != numbers:
                faults.append(f"poly.x -{flags} on {weights} has {numbers}: {sentence}")
    for weights in NEF:
        for flags in ["-Lv", "-Lp", "-V"]:
            text = palp(["nef.x", "-f", flags], weights + "\n")
            for entry, (h11, h21) in enumerate(hodge_numbers(text), 1):
                sentence, euler = description(moriscope, text, entry), 2 * (h11 - h21)
                checked += 1
                if stated(sentence) != [h11, h21] and f"Euler number {euler}." not in sentence:
                    faults.append(f"nef.x {flags} on {weights}, {h11} {h21}: {sentence}")
    print(*faults, f"{len(systems)} weight systems, {checked} readings", sep="\n")
    return int(bool(faults) or len(systems) < 36)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
