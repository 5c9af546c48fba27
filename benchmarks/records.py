"""The solver against published records."""

from collections.abc import Iterable, Iterator
from statistics import fmean

from benchmarks.running import (
    PLANS,
    SHARED,
    Choice,
    Run,
    judge_as_tables,
    judged,
    run,
    solved,
    table,
)
from engine import Project, read_day, save
from engine.cli.options import RuleFlags
from engine.model import Rotation

DATA = SHARED / "data"
KREBS_ON_CESCHIA = {1: (5, 5152), 2: (13, 11866), 9: (17, 14057), 12: (47, 37396), 13: (20, 18287)}
"""Trips and distance."""


def print_gaps(runs: Iterable[tuple[str, Run, float | None]]) -> None:
    print(f"{'instance':<20}{'trips':>6}{'distance':>11}{'record':>11}{'gap':>9}")
    gaps, distances = [], []
    for name, found, record in runs:
        line = f"{name:<20}{found.result.report.trips:>6}{found.distance:>11.2f}"
        distances.append(found.distance)
        if record:
            gaps.append(found.distance / record - 1)
            line += f"{record:>11.2f}{gaps[-1]:>9.2%}"
        print(line, flush=True)
    print(f"mean distance {fmean(distances):.2f} over {len(distances)}")
    if gaps:
        print(f"mean gap {fmean(gaps):.2%} over {len(gaps)}, worst {max(gaps):.2%}")


def _against(folder: str, column: str, choice: Choice, seconds: float, **rules: object) -> None:
    records = {row["instance"]: row[column] for row in table(DATA / folder / "records.csv")}
    print_gaps(
        (path.stem, run(path, choice, seconds, None, **rules), float(records.get(path.stem) or 0))
        for path in sorted((DATA / folder / "instances").glob("*.txt"))
        if choice.wants(path.stem)
    )


def gendreau(choice: Choice) -> None:
    """The 27 Gendreau instances under all rules, 20 s each."""
    _against("gendreau", "record", choice, 20)


def gendreau_60(choice: Choice) -> None:
    """The same, 60 s each."""
    _against("gendreau", "record", choice, 60)


def loading_only(choice: Choice) -> None:
    """Gendreau with no support, fragility or unloading rule, 60 s each, beside ELS."""
    _against(
        "gendreau", "els_loading_only", choice, 60, support=0.0, fragility=False, unloading="free"
    )


def time_windows(choice: Choice) -> None:
    """The instances with time windows, 60 s each."""
    _against("time-windows", "record", choice, 60)


def ceschia(choice: Choice) -> None:
    """Five industrial days with no splits, 60 s each, beside Krebs's one-hour runs."""
    for number, (trips, distance) in KREBS_ON_CESCHIA.items():
        if choice.wants(name := f"SD-CSS{number}"):
            found = run(DATA / "ceschia" / f"{name}.txt", choice, 60)
            ours = f"{found.result.report.trips} trips, {found.distance:,.0f}"
            split = len(found.result.plan.oversize)
            print(f"{name}: {ours}, {split} split; Krebs: {trips} trips, {distance:,}", flush=True)


def two_dimensional(choice: Choice) -> None:
    """2L-CVRP, sequential, oriented (SO) and rotatable (SR), 30 s each."""
    folder = DATA / "two-dimensional"
    rotations: dict[str, Rotation] = {"SO": "none", "SR": "upright"}

    def runs() -> Iterator[tuple[str, Run, float]]:
        for row in table(folder / "records.csv"):
            variant = row["variant"].split("|")[1]
            if variant in rotations and choice.wants(row["instance"]):
                day = RuleFlags(rotation=rotations[variant]).applied_to(
                    read_day(folder / f"{row['instance']}.txt")
                )
                found, name = solved(day, choice, 30), f"{row['instance']}-{variant}"
                judge_as_tables(name, day, found.result)
                yield name, found, float(row["record"])

    print_gaps(runs())


def huawei(choice: Choice) -> None:
    """Huawei's pickup days with full support, 60 s each, by hypervolume beside PEAC-HNF."""
    pairs = []
    PLANS.mkdir(exist_ok=True)
    for row in table(DATA / "huawei" / "records.csv"):
        if choice.wants(name := row["instance"]):
            source, out = DATA / "huawei" / "instances" / f"{name}.json", PLANS / f"{name}.json"
            day = RuleFlags(support=1.0).applied_to(read_day(source))
            best = solved(day, choice, 60).result
            save(
                Project(day=day, plans=tuple(each.plan for each in (best, *best.alternatives))), out
            )
            verdict = judged("judge_huawei.py", source, out, 1.0)
            pairs.append((verdict["hypervolume"], float(row["peac_hnf_hypervolume"])))
            print(
                f"{name:<18}{len(verdict['plans']):>3} plans {pairs[-1][0]:8.4f}, "
                f"PEAC-HNF {pairs[-1][1]:.4f}",
                flush=True,
            )
    ours, theirs = map(fmean, zip(*pairs, strict=True))
    print(f"mean hypervolume {ours:.4f} over {len(pairs)}, PEAC-HNF {theirs:.4f}")
