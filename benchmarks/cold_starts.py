"""Cold starts of generated plants, and impossible cases.

docs/speed.md gives the method. To put the same cases to another release, --write them, and --replay them with that
release first on PYTHONPATH.
"""

import argparse
import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from dataclasses import asdict, dataclass, field
from functools import partial
from itertools import count, islice
from pathlib import Path
from statistics import median

from trials import FAMILIES, build
from trials.cases import Case, Maker, make
from trials.verdicts import Verdict, judge

import flowsheets

FAILURES = ["not found", "called impossible", "out of time", "other error", "nothing solves"]
MERITS = ["named", "named in time", "nearest given", "it solves", "no further"]
MOST_REPEATS = 6


@dataclass
class Run:
    """One plant's cases, and what became of them."""

    label: str
    drawing: str = ""
    cases: list[Case] = field(default_factory=list)
    verdicts: list[Verdict] = field(default_factory=list)
    skipped: str = ""


def run_plant(run: Run, cases: int = 0, impossible: int = 0) -> Run:
    """Build a plant once, make its cases unless it has them, and judge each."""
    try:
        plant = build(run.label)
    except (ImportError, AttributeError, TypeError, flowsheets.InputError) as error:
        if not run.drawing:
            raise
        return Run(run.label, skipped=f"it cannot be built here: {error}")
    if not run.drawing:
        maker, run.drawing = Maker(plant), plant.drawing
        run.cases = [*map(maker.feasible, range(cases)), *filter(None, map(maker.impossible, range(impossible)))]
    elif run.drawing != plant.drawing:
        return Run(run.label, skipped="the generator has changed since its cases were written")
    run.verdicts = [judge(plant, case) for case in run.cases]
    return run


def different_plants(families: Sequence[str], seed: int) -> Iterator[Run]:
    """One of each family in turn, never the same drawing twice. A family drops out when it keeps repeating itself."""
    repeats, seen = dict.fromkeys(families, 0), set[str]()
    for number in count():
        if not (left := [name for name in families if repeats[name] < MOST_REPEATS]):
            return
        for name in left:
            drawing = build(label := f"{name}/{seed}/{number}").drawing
            repeats[name] = repeats[name] + 1 if drawing in seen else 0
            if drawing not in seen:
                seen.add(drawing)
                yield Run(label)


def read(path: Path) -> list[Run]:
    rows = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [Run(row["plant"], row["drawing"], [Case(**case) for case in row["cases"]]) for row in rows]


def is_pushed(verdict: Verdict) -> bool:
    return verdict.case.label.rpartition("/")[2].startswith("x")


def is_fault(verdict: Verdict) -> bool:
    return verdict.merits != MERITS if is_pushed(verdict) else verdict.outcome != "converged"


def describe(verdict: Verdict) -> str:
    tags = [*verdict.case.situations, *["swapped"] * verdict.case.is_swapped, *verdict.case.pushed, *verdict.merits]
    return f"{verdict.case.label} {verdict.outcome} in {verdict.seconds:.2f} s [{', '.join(tags)}] {verdict.message}"


def table(title: str, groups: dict[str, list[Verdict]], columns: list[str]) -> None:
    """A case that nothing solves is counted in its own column, and in no other."""
    print(f"\n| {title} | {' | '.join(columns)} | median s | slowest s |\n|{'---|' * (len(columns) + 3)}")
    for name, verdicts in groups.items():
        asked = [each for each in verdicts if not each.case.unsolved]
        counts = Counter(word for each in verdicts for word in (each.outcome, *each.merits))
        counts.update(cases=len(asked), swapped=sum(each.case.is_swapped for each in asked))
        seconds = [each.seconds for each in asked] or [0.0]
        cells = " | ".join(str(counts[column]) for column in columns)
        print(f"| {name} | {cells} | {median(seconds):.3f} | {max(seconds):.1f} |")


def report(runs: list[Run]) -> None:
    def by_family(verdicts: list[Verdict]) -> dict[str, list[Verdict]]:
        names = sorted({each.case.label.partition("/")[0] for each in verdicts})
        return {name: [v for v in verdicts if v.case.label.startswith(f"{name}/")] for name in names} | {
            "all": verdicts
        }

    built = [run for run in runs if not run.skipped]
    print(f"\n{len(built)} plants, of {len({run.drawing for run in built})} drawings; {len(runs) - len(built)} skipped")
    verdicts = [each for run in built for each in run.verdicts]
    if feasible := [each for each in verdicts if not is_pushed(each)]:
        columns = ["cases", "swapped", "converged", "other root", *FAILURES]
        table("Feasible", by_family(feasible), columns)
        names = sorted({name for each in feasible for name in each.case.situations})
        table("Of which", {name: [v for v in feasible if name in v.case.situations] for name in names}, columns)
    if pushed := [each for each in verdicts if is_pushed(each)]:
        table("Impossible", by_family(pushed), ["cases", "answered", "called impossible", *MERITS, "nothing solves"])


def main(arguments: Sequence[str] | None = ()) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("label", nargs="?", help="one case to run alone, such as steam/1/3/4 or steam/1/3/x0")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--family", nargs="+", choices=[*FAMILIES, "reference"], default=FAMILIES)
    parser.add_argument("--plants", type=int, default=5, help="of each family, on average")
    parser.add_argument("--cases", type=int, default=10, help="feasible cases of each plant")
    parser.add_argument("--impossible", type=int, default=1, help="impossible cases of each plant")
    parser.add_argument("--write", type=Path, help="a file for the cases, with a line of JSON for each plant")
    parser.add_argument("--replay", type=Path, help="a file of cases to ask, in place of new ones")
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args(arguments)
    print(f"heatsheet from {Path(flowsheets.__file__).parents[1]}")

    if options.label:
        written = {case.label: case for run in read(options.replay) for case in run.cases} if options.replay else None
        case = make(options.label) if written is None else written[options.label]
        print(f"free {case.free}\nfix {case.fix}\npush {case.pushed} {case.why}")
        print(describe(judge(build(options.label.rpartition("/")[0]), case)))
        return
    waiting: Iterable[Run]
    if options.replay:
        waiting = [run for run in read(options.replay) if run.label.partition("/")[0] in (*options.family, "reference")]
    else:
        waiting = islice(different_plants(options.family, options.seed), options.plants * len(options.family))
    runs = []
    with ExitStack() as stack:
        each = stack.enter_context(ProcessPoolExecutor(options.workers)).map if options.workers > 1 else map
        file = options.write and stack.enter_context(options.write.open("w", encoding="utf-8"))
        for run in each(partial(run_plant, cases=options.cases, impossible=options.impossible), waiting):
            runs.append(run)
            if run.skipped:
                print(f"{run.label} is skipped: {run.skipped}")
            elif file:
                row = {"plant": run.label, "drawing": run.drawing, "cases": [asdict(case) for case in run.cases]}
                print(json.dumps(row), file=file, flush=True)
            for verdict in filter(is_fault, run.verdicts):
                print(describe(verdict), flush=True)
    report(runs)


if __name__ == "__main__":
    main(None)
