#!/usr/bin/env python3
"""Our elimination beside FLINT's `nmod_mat` rank, on the same dense matrices modulo 2^31 - 1.

Give a Python that has python-flint. Both run on one thread. Times are processor times, and ours
includes reading the matrix. A rate counts n^3 / 3 multiplications.
"""

import os
import random
import subprocess
import sys
import tempfile
from array import array
from pathlib import Path

import measure
from tabulate import timed

PRIME = 2**31 - 1
FLINT = """
import array, flint, sys, time
order, entries = int(sys.argv[2]), array.array("I", open(sys.argv[1], "rb").read())
matrix = flint.nmod_mat(order, order, entries.tolist(), 2**31 - 1)
start = time.process_time()
print(matrix.rank(), time.process_time() - start)
"""


def main() -> None:
    parser = measure.parser(__doc__)
    parser.add_argument("--python", type=Path, default=sys.executable, help="a Python with FLINT")
    parser.add_argument("--orders", type=int, nargs="+", default=[500, 1000, 2000, 4000])
    arguments = parser.parse_args()
    ours = arguments.binary or measure.build("bench", "elimination")
    os.environ["RAYON_NUM_THREADS"] = "1"
    measure.heading("order", "FLINT, s", "ours, s", "FLINT, 10^9/s", "ours, 10^9/s")
    for order in arguments.orders:
        draw = random.Random(order)
        with tempfile.NamedTemporaryFile() as file:
            file.write(array("I", (draw.randrange(PRIME) for _ in range(order**2))).tobytes())
            file.flush()
            command = [arguments.python, "-c", FLINT, file.name, str(order)]
            rank, seconds = subprocess.check_output(command, text=True).split()
            lines, own = timed([ours, file.name], "")
        if lines[0].split()[0] != rank:
            sys.exit(f"FLINT gives the rank {rank}, and we give {lines[0]}")
        times = (float(seconds), own)
        rates = (f"{order**3 / 3e9 / time:.1f}" for time in times)
        measure.row(order, *(f"{time:.3f}" for time in times), *rates)


if __name__ == "__main__":
    main()
