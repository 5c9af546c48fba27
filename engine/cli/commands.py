"""The sub-commands. Exit status: 0 fine, 1 a broken rule or boxes left out, 2 bad input."""

import json
import sys
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import engine
from engine.cli import methods, options, output
from engine.cli.batch import batch
from engine.cli.generating import generate
from engine.cli.paper_flags import PaperFlags
from engine.cli.progress import export_progress, progress_bar, stop_on_interrupt
from engine.cli.reading import DayFlags, with_lines
from engine.cli.table_flags import PreviewFlags, TableFlags
from engine.cli.writing import Destination, Force
from engine.formats import saving
from engine.formats.importing import books
from engine.formats.opening import read_books
from engine.formats.reports.content import timetable
from engine.formats.reports.headline import headline
from engine.preflight import doubts, suspicions
from engine.solvers.api import method_remarks, objective_for, plans_of, without_places
from engine.system.about import about
from engine.system.files import is_same_file
from engine.system.windows import with_wildcards_expanded
from engine.travel.addresses.locating import require_depot
from engine.travel.roads.network import Network
from engine.units import IMPERIAL, METRIC, count_of

BROKEN, BAD_INPUT = 1, 2

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    help="Truck routes with 3D loads. `stowroute [DAY or PLAN]` opens the window.",
)

PlanPath = Annotated[
    Path,
    typer.Argument(
        metavar="PLAN",
        help="A .stow file, our workbook, a load list, or a Krebs or Huawei solution.",
    ),
]
PlansDay = Annotated[Path | None, typer.Option("--day", help="The day that the plan is for.")]
Out = Annotated[Path, typer.Option(help=f"Its ending picks the format: {' '.join(saving.ENDINGS)}")]


def _conclude(
    day: engine.Day, result: engine.Result, as_json: bool, securing: bool = False
) -> None:
    if as_json:
        found = output.report_object(day, result.report)
        if result.alternatives:
            found["alternatives"] = [
                output.report_object(day, r.report) for r in result.alternatives
            ]
        if securing:
            found |= output.securing_object(day, result.plan)
        print(json.dumps(found))
    else:
        output.print_report(day, result.plan, result.report)
        for other in result.alternatives:
            verdict = "" if other.report.valid else ", not valid"
            print(f"Or: {headline(day, other.report)}{verdict}")
        if securing:
            output.print_securing(day, result.plan)
    raise typer.Exit(
        0 if all(each.report.valid for each in (result, *result.alternatives)) else BROKEN
    )


def _open_plan(
    path: Path, day: Path | None, flags: DayFlags, tables: TableFlags
) -> tuple[engine.Project, engine.Project, engine.Plan, Network | None]:
    """Return the day's own project, the plan's project, its current plan, and the roads."""
    source, network = flags.read(day or path, tables)
    project = source
    if day:
        loaded = engine.load(path, source.day)
        project = replace(loaded, atlas=source.atlas) if network else loaded
    if project.plan is None:
        raise engine.InputError(f"{path}: this is a day with no plan in it")
    return source, project, project.plan, network


def _search(
    planner: Callable[..., engine.Result],
    day: engine.Day,
    settings: engine.Settings,
    stop: threading.Event,
) -> engine.Result:
    output.warn(suspicions(day))
    with progress_bar(day) as show:
        return planner(day, settings, on_progress=show, stop=stop)


@app.command()
@options.with_flag_groups
def solve(
    source: options.DayPath,
    out: Out,
    effort: options.EffortFlags,
    rules: options.RuleFlags,
    flags: DayFlags,
    tables: TableFlags,
    how: options.MethodFlags,
    tradeoff: options.Tradeoff = None,
    force: Force = False,
    as_json: options.AsJson = False,
) -> None:
    """Plan a day's routes and loads."""
    settings = how.applied_to(effort.settings())
    read, network = flags.read(source, tables)
    require_depot(read.day)
    day, objective = options.with_tradeoff(rules.applied_to(read.day), settings.objective, tradeoff)
    objective_for(day, settings := replace(settings, objective=objective))
    (destination := Destination(out, force, source, flags.files)).require_writable(day)
    output.warn(method_remarks(day, settings))
    with stop_on_interrupt() as stop:
        result = _search(engine.solve, day, settings, stop)
        destination.write(destination.project_of(read, day, plans_of(result)), network)
    _conclude(day, result, as_json)


@app.command()
@options.with_flag_groups
def pack(
    source: options.DayPath,
    out: Out,
    effort: options.EffortFlags,
    rules: options.RuleFlags,
    flags: DayFlags,
    tables: TableFlags,
    force: Force = False,
    as_json: options.AsJson = False,
) -> None:
    """Load vehicles from a list of boxes, with no routes or places."""
    settings, read = effort.settings(), flags.read(source, tables)[0]
    day = without_places(with_places := rules.applied_to(read.day))
    (destination := Destination(out, force, source, flags.files)).require_writable(day)
    with stop_on_interrupt() as stop:
        result = _search(engine.pack, day, settings, stop)
        if destination.extends_source:
            project = destination.project_of(read, with_places, plans_of(result))
        else:
            project = engine.Project(day=day, plans=plans_of(result))
        destination.write(project, None)
    _conclude(day, result, as_json)


@app.command()
@options.with_flag_groups
def check(
    source: PlanPath,
    rules: options.RuleFlags,
    flags: DayFlags,
    tables: TableFlags,
    day_path: PlansDay = None,
    securing: Annotated[
        bool, typer.Option("--securing", help="Say where bars and straps go on each leg.")
    ] = False,
    as_json: options.AsJson = False,
) -> None:
    """Re-score a plan, ours or anyone's."""
    _, project, plan, _ = _open_plan(source, day_path, flags, tables)
    day = rules.applied_to(project.day)
    # Every plan of a Huawei file is a solution to be judged; a project's others are its history.
    others = project.plans[1:] if source.suffix.lower() == ".json" else ()
    alternatives = tuple(engine.Result(other, engine.check(day, other)) for other in others)
    _conclude(day, engine.Result(plan, engine.check(day, plan), alternatives), as_json, securing)


@app.command()
@options.with_flag_groups
def inspect(
    source: options.DayPath, flags: DayFlags, tables: PreviewFlags, as_json: options.AsJson = False
) -> None:
    """Show what was read, and any doubts about it."""
    day = flags.read(source, tables)[0].day
    output.print_day(day, doubts(day), as_json)


@app.command()
@options.with_flag_groups
def export(
    source: PlanPath,
    out: Out,
    flags: DayFlags,
    tables: TableFlags,
    papers: PaperFlags,
    day_path: PlansDay = None,
    imperial: Annotated[bool, typer.Option("--imperial", help="For pages and pictures.")] = False,
    force: Force = False,
) -> None:
    """Write a plan's papers, or the plan in another format."""
    choices = papers.choices_for(out, tables.date)
    read, project, plan, network = _open_plan(source, day_path, flags, tables)
    destination = Destination(out, force, day_path or source, (source, *flags.files))
    destination.require_writable(project.day)
    if destination.extends_source and not is_same_file(out, source):
        project = read.with_plans([plan])
    elif destination.extends_source:
        project = read
    units = IMPERIAL if imperial else METRIC
    project = with_lines(project, network)
    destination.keep_replaced(project.day)
    with export_progress(out) as progress:
        written = saving.export(project, out, units, choices, progress, force=force)
    beside = f", which lists {written[1].name} to {written[-1].name}" if len(written) > 1 else ""
    print(f"Wrote {out}{beside}")
    day, report = project.day, engine.check(project.day, plan)
    if out.suffix.lower() in (".pdf", ".html"):
        report = timetable.with_start(day, plan, report, choices.start)
        early = timetable.early_starts(day, plan, report, choices.start).values()
        notices = timetable.start_notice(day, plan, choices.start), saving.leftovers_notice(written)
        output.warn([*filter(None, notices), *early])
    _conclude(day, engine.Result(plan, report), as_json=False)


@app.command()
@options.with_flag_groups
def remember(
    files: Annotated[list[Path], typer.Argument(help="Tables of items, of customers or of both.")],
    tables: TableFlags,
) -> None:
    """Add to the item catalogue and the customer book, which fill in later orders."""
    found, warnings = read_books(files, tables.hints())
    output.warn(warnings)
    books.remember(found)
    print(
        f"Remembered {count_of(len(found.items), 'item')} and "
        f"{count_of(len(found.customers), 'customer')} in {books.books_path()}"
    )


@app.command()
def template(
    out: Annotated[Path, typer.Option(help="An .xlsx file.")], force: Force = False
) -> None:
    """Write a blank workbook for a day's orders and fleet."""
    saving.save_template(out, force=force)


for command in batch, methods.methods, methods.compare, generate:
    app.command()(command)


@app.command()
def selftest() -> None:
    """Try every feature, and the window where there is a display."""
    from engine.cli.selftest import selftest

    print(about())
    raise typer.Exit(0 if selftest() else BROKEN)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(about())
        raise typer.Exit


@app.callback()
def _common(
    _: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="What a bug report needs."
        ),
    ] = False,
) -> None:
    pass


def is_command(word: str) -> bool:
    return word.startswith("-") or word in {
        c.callback.__name__ for c in app.registered_commands if c.callback
    }


def run(arguments: list[str]) -> int:
    try:
        takes_many = arguments[:1] == ["remember"]
        app(with_wildcards_expanded(arguments, takes_many), prog_name="stowroute")
    except engine.InputError as error:
        print(f"stowroute: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        if error.filename is None:
            raise
        print(f"stowroute: {error.filename}: {error.strerror}", file=sys.stderr)
        return BAD_INPUT
    except SystemExit as finished:
        return int(finished.code or 0)
    return 0
