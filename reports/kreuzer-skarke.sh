#!/usr/bin/env bash
# Rewrites kreuzer-skarke.csv: the 285 threefolds of Kreuzer and Skarke with h11 up to 3.
# The lists come with Macaulay2's package ReflexivePolytopesDB; give its folder if it is elsewhere.
set -euo pipefail
cd "$(dirname "$0")/.."

lists=${1:-/usr/share/Macaulay2/ReflexivePolytopesDB}
survey=$(mktemp -d)
trap 'rm -rf "$survey"' EXIT
for list in ks1-n5 ks2-n36 ks3-n244; do
  cargo run --quiet --locked --release -- probe --variety "$lists/$list.txt" --out "$survey" --no-report
done
cp "$survey/summary.csv" reports/kreuzer-skarke.csv
