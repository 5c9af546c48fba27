"""The sub-commands. Exit status: 0 fine, 1 a broken rule or boxes left out, 2 bad input."""

import json
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

import engine
from engine.cli import options, output
from engine.cli.progress import progress_bar, stop_on_interrupt
from engine.doubts import doubts
from engine.formats.saving import require_savable
from engine.model import Objective
from engine.solving import objective_for, without_places

BROKEN, BAD_INPUT = 1, 2

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
    help="Truck routes with 3D loads. `stowroute [DAY or PLAN]` opens the window.",
)

DayPath = Annotated[
    Path,
    typer.Argument(
        metavar="DAY", help="A folder of tables, an orders file, a benchmark or a .stow file."
    ),
]
PlanPath = Annotated[
    Path, typer.Argument(metavar="PLAN", help="A .stow file, a load list or a Krebs solution.")
]
PlansDay = Annotated[Path | None, typer.Option("--day", help="The day that the plan is for.")]
Out = Annotated[Path, typer.Option(help="Its ending picks the format: .stow, .csv, .txt or .json.")]


def _conclude(day: engine.Day, result: engine.Result, as_json: bool) -> None:
    if as_json:
        found = output.report_object(result.report)
        if result.alternatives:
            found["alternatives"] = [output.report_object(r.report) for r in result.alternatives]
        print(json.dumps(found))
    else:
        output.print_report(day, result.plan, result.report)
        for other in result.alternatives:
            verdict = "" if other.report.valid else ", not valid"
            print(f"Or: {output.headline(day, other.report)}{verdict}")
    raise typer.Exit(
        0 if all(each.report.valid for each in (result, *result.alternatives)) else BROKEN
    )


def _require_not_input(out: Path, *inputs: Path | None) -> None:
    sources = [path for path in inputs if path]
    sources += [
        folder / name
        for p in sources
        for folder in (p, p.parent)
        for name in ("orders.csv", "fleet.csv")
    ]
    if out.suffix.lower() != ".stow" and any(
        p.is_file() and p.resolve() == out.resolve() for p in sources
    ):
        raise engine.InputError(f"{out}: this is an input file; choose another name for --out")


def _open_plan(
    path: Path, day: Path | None, fleet: Path | None, problem: int | None = None
) -> tuple[engine.Project, engine.Plan]:
    project = engine.load(path, engine.read_day(day, fleet, problem=problem) if day else None)
    if project.plan is None:
        raise engine.InputError(f"{path}: this is a day with no plan in it")
    return project, project.plan


def _plan_and_write(
    planner: Callable[..., engine.Result],
    day: engine.Day,
    settings: engine.Settings,
    out: Path,
    as_json: bool,
) -> None:
    require_savable(out, day)
    for warning in day.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    with stop_on_interrupt() as stop:
        with progress_bar(day) as show:
            result = planner(day, settings, on_progress=show, stop=stop)
        plans = (found.plan for found in (result, *result.alternatives))
        named = tuple(replace(plan, name=f"Plan {n}") for n, plan in enumerate(plans, 1))
        engine.save(engine.Project(day=day, plans=named), out)
    _conclude(day, result, as_json)


@app.command()
@options.with_flag_groups
def solve(
    source: DayPath,
    out: Out,
    effort: options.EffortFlags,
    rules: options.RuleFlags,
    fleet: options.Fleet = None,
    method: str = "default",
    objective: Annotated[
        Objective | None, typer.Option(show_default="cost where costs are given, else distance")
    ] = None,
    as_json: options.AsJson = False,
) -> None:
    """Plan a day's routes and loads."""
    settings = effort.settings(method=method, objective=objective)
    day = rules.applied_to(engine.read_day(source, fleet))
    objective_for(day, settings)
    _require_not_input(out, source, fleet)
    _plan_and_write(engine.solve, day, settings, out, as_json)


@app.command()
@options.with_flag_groups
def pack(
    source: DayPath,
    out: Out,
    effort: options.EffortFlags,
    rules: options.RuleFlags,
    fleet: options.Fleet = None,
    problem: options.Problem = None,
    as_json: options.AsJson = False,
) -> None:
    """Load vehicles from a list of boxes, with no routes or places."""
    day = without_places(rules.applied_to(engine.read_day(source, fleet, problem=problem)))
    _require_not_input(out, source, fleet)
    _plan_and_write(engine.pack, day, effort.settings(), out, as_json)


@app.command()
@options.with_flag_groups
def check(
    source: PlanPath,
    rules: options.RuleFlags,
    day_path: PlansDay = None,
    fleet: options.Fleet = None,
    problem: options.Problem = None,
    as_json: options.AsJson = False,
) -> None:
    """Re-score a plan, ours or anyone's."""
    project, plan = _open_plan(source, day_path, fleet, problem)
    day = rules.applied_to(project.day)
    # Every plan of a Huawei file is a solution to be judged; a project's others are its history.
    others = project.plans[1:] if source.suffix.lower() == ".json" else ()
    alternatives = tuple(engine.Result(other, engine.check(day, other)) for other in others)
    _conclude(day, engine.Result(plan, engine.check(day, plan), alternatives), as_json)


@app.command()
def inspect(
    source: DayPath,
    fleet: options.Fleet = None,
    problem: options.Problem = None,
    as_json: options.AsJson = False,
) -> None:
    """Show what was read, and any doubts about it."""
    day = engine.read_day(source, fleet, problem=problem)
    output.print_day(day, doubts(day), as_json)


@app.command()
def export(
    source: PlanPath, out: Out, day_path: PlansDay = None, fleet: options.Fleet = None
) -> None:
    """Write a plan in another format."""
    project, plan = _open_plan(source, day_path, fleet)
    _require_not_input(out, source, day_path, fleet)
    engine.save(project, out)
    _conclude(project.day, engine.Result(plan, engine.check(project.day, plan)), as_json=False)


def is_command(word: str) -> bool:
    return word.startswith("-") or word in {
        c.callback.__name__ for c in app.registered_commands if c.callback
    }


def run(arguments: list[str]) -> int:
    try:
        app(arguments, prog_name="stowroute")
    except engine.InputError as error:
        print(f"stowroute: {error}", file=sys.stderr)
        return BAD_INPUT
    except SystemExit as finished:
        return int(finished.code or 0)
    return 0
