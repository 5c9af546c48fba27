"""The .stow file: a project as versioned JSON.

Its fields are the model's. A new field needs a default and a new VERSION, so that an older
program refuses the file rather than lose it. Renaming or removing one needs a migration here.
"""

from dataclasses import dataclass
from pathlib import Path

import msgspec

from engine.errors import InputError
from engine.formats.files import blaming
from engine.model import Project

FORMAT, VERSION = "stowroute", 2


@dataclass
class _Heading:
    format: str
    version: int


@dataclass
class _File(_Heading):
    project: Project


def stow_bytes(project: Project) -> bytes:
    return msgspec.json.encode(_File(FORMAT, VERSION, project)) + b"\n"


def read_stow(path: Path, text: str) -> Project:
    with blaming(path):
        try:
            heading = msgspec.json.decode(text, type=_Heading)
            if heading.format != FORMAT or heading.version < 1:
                raise InputError("not a Stowroute plan")
            if heading.version > VERSION:
                raise InputError(
                    f"saved by a newer Stowroute, in format version {heading.version}; "
                    f"this one reads up to version {VERSION}"
                )
            return msgspec.json.decode(text, type=_File).project
        except (msgspec.DecodeError, RecursionError) as error:
            raise InputError(f"the plan is damaged: {error}") from None
