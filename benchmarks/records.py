"""The solver against published records."""

from collections.abc import Iterable
from statistics import fmean

from benchmarks.running import SHARED, Choice, Run, run, table

DATA = SHARED / "data"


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
