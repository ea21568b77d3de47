"""CPU time of ``heatsheet run`` for each reference plant, from the start of its process to the end.

python benchmarks/plant_runs.py FOLDER_OF_ANOTHER_RELEASE [plant ...]
"""

import compileall
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PLANTS = [
    "bitumen-depot",
    "fuel-oil-terminal",
    "boiler-house",
    "crude-preheater",
    "refinery-heaters",
    "integrated-site",
]


def seconds(tree: Path, plant: str) -> float:
    """Of one run."""
    command = [sys.executable, "-m", "flowsheets", "run", plant]
    environment = os.environ | {"PYTHONPATH": str(tree), "OPENBLAS_NUM_THREADS": "1"}
    before = os.times()
    subprocess.run(command, env=environment, cwd=tree, check=True, stdout=subprocess.DEVNULL)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def main(release: Path, plants: Sequence[str] = PLANTS) -> None:
    """Print each plant's time today and in the release that is unpacked in a folder."""
    for tree in (release, ROOT):
        for package in ("flowsheets", "unit_models", "properties"):
            compileall.compile_dir(tree / package, quiet=1)  # as pip does
    for plant in plants:
        before, now = seconds(release, plant), seconds(ROOT, plant)
        print(f"  heatsheet run {plant}: {now:.1f} s against {before:.1f}, {before / now:.1f}", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve(), sys.argv[2:] or PLANTS)
