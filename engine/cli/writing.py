"""Where a command writes, and what it must not lose in doing so."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from engine.cli import output
from engine.cli.reading import with_lines
from engine.formats.replacing import WouldLoseData
from engine.formats.rescue import rescue_replaced, rescuing
from engine.formats.saving import require_savable, save
from engine.model import Day, Plan, Project
from engine.rules import check
from engine.system.files import is_same_file
from engine.travel.roads.network import Network

Force = Annotated[
    bool,
    typer.Option(
        "--force", help="Replace a file even if it holds orders, a fleet, a catalogue or a matrix."
    ),
]


@dataclass(frozen=True)
class Destination:
    """The file that a command writes plans to."""

    path: Path
    force: bool
    day_source: Path
    """What the day was read from."""
    other_inputs: Sequence[Path | None] = ()

    @property
    def extends_source(self) -> bool:
        """Whether it is the .stow file that the day came from, whose plans must then stay."""
        return self.path.suffix.lower() == ".stow" and is_same_file(self.path, self.day_source)

    def require_writable(self, day: Day) -> None:
        inputs = filter(None, (self.day_source, *self.other_inputs))
        is_input = any(is_same_file(self.path, each) for each in inputs)
        if is_input and not self.force and not self.extends_source:
            raise WouldLoseData(self.path, "this command's own input")
        require_savable(self.path, day, force=self.force)

    def project_of(self, source: Project, day: Day, plans: Sequence[Plan]) -> Project:
        """Return what the file is to hold, given what was read and the new plans for `day`."""
        if not self.extends_source:
            return Project(day=day, plans=tuple(plans), atlas=source.atlas)
        return replace(source, day=day).with_plans(plans)

    def keep_replaced(self, day: Day) -> None:
        """A .stow file may hold hand edits, and Monday's name is soon typed for Tuesday's."""
        if not (self.force or self.extends_source) and (copy := rescue_replaced(self.path, day)):
            output.warn([f"{self.path} held other orders or plans. They are kept in {copy}"])

    def write(self, project: Project, network: Network | None) -> None:
        """Save the result of a search, here or else somewhere safe."""
        self.keep_replaced(project.day)
        with rescuing(project):
            save(with_lines(project, network), self.path, force=self.force)
        # Standard output may be JSON.
        print(f"Wrote {self.path}", file=sys.stderr)
        if self.extends_source:
            self._warn_of_broken_plans(project)

    def _warn_of_broken_plans(self, project: Project) -> None:
        """A file has one day for all its plans, which may have been made under other rules."""
        output.warn(
            [
                f"{self.path}: {plan.name} breaks a rule of the day as it is saved there"
                for plan in project.plans
                if check(project.day, plan).violations
            ]
        )
