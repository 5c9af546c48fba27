"""Stowroute's entry point: a sub-command, or else the window."""

import gc
import io
import sys


def main() -> int:
    from engine.cli import commands

    for stream in sys.stdout, sys.stderr:
        # A name that the console's code page lacks must not end the program.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:]
    if len(arguments) > 1 or (arguments and commands.is_command(arguments[0])):
        status = commands.run(arguments)
        # Collecting numba's objects on the way out would take most of a second.
        gc.freeze()
        return status

    from gui.launch import launch

    return launch(arguments[0] if arguments else None)


if __name__ == "__main__":
    sys.exit(main())
