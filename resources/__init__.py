"""Files that ship with the program."""

from pathlib import Path

FOLDER = Path(__file__).parent
SAMPLES = FOLDER / "samples"
ICON = FOLDER / "icon.svg"
VEHICLE_PRESETS = FOLDER / "vehicles.csv"
FONTS = FOLDER / "fonts"
