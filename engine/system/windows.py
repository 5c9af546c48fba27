"""What Windows does differently: file names, wildcards, and programs without a console."""

import ctypes
import glob
import os
import re
import sys
from pathlib import Path

from engine.errors import InputError

IS_WINDOWS = sys.platform == "win32"
DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\..*)?", re.IGNORECASE)
FORBIDDEN = re.compile(r'[<>:"|?*]')
LONGEST_NAME = 255
OFFICE_LOCK_FILE = "~$"
ERROR_ICON = 0x10


def require_legal_name(path: Path) -> None:
    """Refuse a name that Windows would reject, or take for a device or a hidden stream."""
    if not IS_WINDOWS:
        return
    for name in path.parts[1:] if path.anchor else path.parts:
        if device := DEVICE.fullmatch(name):
            raise InputError(f"{path}: Windows keeps the name {device[1]} for a device")
        if sign := FORBIDDEN.search(name):
            raise InputError(f"{path}: Windows allows no {sign[0]} in a name")
        if len(name) > LONGEST_NAME:
            raise InputError(
                f"{path}: the name is too long; Windows allows {LONGEST_NAME} characters"
            )


def _matches(pattern: str) -> list[str]:
    if "*" not in pattern and "?" not in pattern:
        return []
    # On Windows, brackets are ordinary letters of a name.
    found = glob.glob(pattern.replace("[", "[[]"))
    return sorted(name for name in found if not os.path.basename(name).startswith(OFFICE_LOCK_FILE))


def with_wildcards_expanded(arguments: list[str], takes_many: bool) -> list[str]:
    """Expand * and ?, which Windows' shells leave to the program. No output is ever guessed."""
    if not IS_WINDOWS:
        return arguments
    expanded: list[str] = []
    for argument in arguments:
        is_output = expanded[-1:] in (["--out"], ["--chart"])
        matches = [] if is_output else _matches(argument)
        if len(matches) > 1 and not takes_many:
            raise InputError(
                f"{argument} matches {len(matches)} names, such as {matches[0]} and {matches[1]}, "
                "but this command takes one. Give that, or the day's folder"
            )
        expanded += matches or [argument]
    return expanded


def show_error(text: str) -> None:
    """Show a message box, which needs neither a console nor Qt."""
    if sys.platform == "win32":
        ctypes.windll.user32.MessageBoxW(None, text, "Stowroute", ERROR_ICON)
