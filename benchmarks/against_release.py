"""Beside the first release, which is taken from git: CPU time for the same points, driven the same way."""

import json
import os
import subprocess
import sys
import tarfile
from io import BytesIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
import plant_runs
from ways import drive, points, timed

RELEASE, ROOT = "a081b99", Path(__file__).resolve().parents[1]
RANGES = {
    "F101.excess_air": (0.05, 0.4),
    "F102.excess_air": (0.05, 0.4),
    "APH.bypass": (0.0, 0.5),
    "site.air_temperature": (273.0, 313.0),
}
FAMILIES = ("exchangers", "pumped", "steam", "flue", "tanks")
FIRST = 256
"""The release takes each point in turn, so on a generated plant it is timed on the first so many of the sample."""


def refinery() -> dict[str, float]:
    from flowsheets.plants import refinery_heaters

    seconds, fs = timed(lambda: (fs := refinery_heaters.build(), fs.solve())[0])
    times, tables, answers = {"refinery: build and first solve": seconds}, points(RANGES, 2048), {}
    for way, table in tables.items():
        seconds, answers[way] = timed(drive, fs, way, table, "plant.efficiency")
        times[f"refinery: {way}"] = seconds / len(table)
    alone, together = answers["loop, random points"], answers["random sample"][:100]
    print(f"  rows differ from single solves by {np.abs(np.divide(alone, together) - 1).max():.0e}", file=sys.stderr)
    return times


def generated(is_release: bool) -> dict[str, float]:
    from trials import build

    from properties import HeatsheetError

    times = {}
    for label in (f"{family}/0/{number}" for family in FAMILIES for number in range(2)):
        try:
            plant = build(label)
            plant.fs.solve()
        except (ImportError, AttributeError, TypeError, HeatsheetError):
            continue  # the release lacks a unit, or cannot solve it
        table = points(dict(list(plant.ranges.items())[:8]), 2048)["random sample"][: FIRST if is_release else None]
        times[f"generated: {label}"] = timed(drive, plant.fs, "sample", table, "plant.fuel_flow")[0] / len(table)
    return times


def measure(tree: Path) -> dict[str, float]:
    command = [sys.executable, __file__, "today" if tree == ROOT else "release"]
    environment = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
    return json.loads(subprocess.run(command, env=environment, cwd=tree, check=True, stdout=subprocess.PIPE).stdout)


def main() -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
    with TemporaryDirectory() as folder, tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
        before, now = measure(Path(folder)), measure(ROOT)
        for name in (each for each in now if each in before):
            print(
                f"  {name}: {1e3 * now[name]:.2f} ms against {1e3 * before[name]:.2f}, {before[name] / now[name]:.1f}"
            )
        ratios = [before[name] / now[name] for name in now if name in before and name.startswith("generated")]
        print(f"  the median of {len(ratios)} generated plants: {median(ratios):.1f} times faster")
        for tree in (folder, ROOT):
            print(f"  a year of weather, {'today' if tree == ROOT else 'the release'}:", flush=True)
            script = [sys.executable, str(ROOT / "benchmarks" / "year_of_weather.py")]
            subprocess.run(script, env=os.environ | {"PYTHONPATH": str(tree)}, cwd=tree, check=True)
        plant_runs.main(Path(folder))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        print(json.dumps(refinery() | generated(sys.argv[1] == "release")))
    else:
        main()
