"""Windows' refusals and habits, which are simulated on other systems."""

import bz2
import gzip
import os
import sys
from pathlib import Path

import osmium
import pytest

import main
import resources
from engine import InputError
from engine.cli import selftest
from engine.cli.commands import run
from engine.system import files, windows
from engine.system.folders import cache_root
from tests.support.locks import denying_new_files, open_elsewhere
from tests.support.towns import kilometres, measured, town_day, write_town

CAMPUS = str(resources.SAMPLES / "campus")


@pytest.fixture(autouse=True)
def _as_on_windows(monkeypatch, tmp_path):
    monkeypatch.setattr(windows, "IS_WINDOWS", True)
    monkeypatch.chdir(tmp_path)


def solve_into(name):
    return run(["solve", CAMPUS, "--iterations", "0", "--out", str(name)])


def test_a_file_that_is_held_for_a_moment_is_saved(tmp_path, monkeypatch):
    refusals = [PermissionError(), PermissionError()]

    def replace(draft, target, real=os.replace):
        if refusals:
            raise refusals.pop()
        real(draft, target)

    monkeypatch.setattr(os, "replace", replace)
    files.write_atomically(path := tmp_path / "loads.csv", b"new")
    assert (path.read_bytes(), refusals) == (b"new", [])


def test_a_file_that_stays_open_is_named_and_nothing_is_lost(tmp_path, capsys):
    (path := tmp_path / "loads.csv").write_bytes(b"old")
    with open_elsewhere(path):
        assert solve_into(path) == 2
    error = capsys.readouterr().err
    assert "Close loads.csv there" in error and "The plan is kept in" in error
    assert (path.read_bytes(), list(tmp_path.glob("*.tmp"))) == (b"old", [])


def test_a_file_that_another_program_keeps_to_itself_is_named(tmp_path, monkeypatch, capsys):
    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    (path := tmp_path / "loads.csv").write_bytes(b"old")
    monkeypatch.setattr(files, "RETRY_PAUSES", ())
    monkeypatch.setattr(files, "open", refuse, raising=False)
    assert solve_into(path) == 2
    assert "Close loads.csv there" in capsys.readouterr().err
    monkeypatch.setattr(Path, "read_bytes", refuse)
    with pytest.raises(InputError, match=r"cannot be read, .* Close loads\.csv"):
        files.read_bytes(path)


def test_a_folder_that_denies_writing_is_refused_before_the_search(tmp_path, capsys):
    with denying_new_files(tmp_path):
        assert solve_into(tmp_path / "plan.stow") == 2
    assert "cannot be written to: Access is denied" in capsys.readouterr().err


def test_a_cache_that_denies_writing_is_given_up_at_the_first_refusal(tmp_path, monkeypatch):
    monkeypatch.setenv("STOWROUTE_CACHE", str(tmp_path))
    with denying_new_files(tmp_path) as refused:
        root = cache_root.__wrapped__()
    assert (root != tmp_path, root.is_dir(), len(refused)) == (True, True, 1)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("con.pdf", "the name con for a device"),
        ("NUL.stow", "the name NUL for a device"),
        ("lpt1/plan.stow", "the name lpt1 for a device"),
        ("monday 08:30.pdf", "no : in a name"),
        ("what?.csv", "no ? in a name"),
        pytest.param("x" * 252 + ".csv", "the name is too long", id="too long"),
    ],
)
def test_a_name_that_windows_forbids_is_one_message(name, cause, capsys):
    assert solve_into(name) == 2
    error = capsys.readouterr().err
    assert (cause in error, error.count("\n")) == (True, 1)


def test_a_name_that_only_begins_like_a_device_is_written():
    assert solve_into("container.con.stow") == 0


def test_wildcards_match_files_but_not_excels_lock_files(tmp_path, capsys):
    (folder := tmp_path / "lists [new]").mkdir()
    for item in "keg", "crate", "~$crate":
        table = f"item,length_mm,width_mm,height_mm\n{item},400,400,600\n"
        (folder / f"{item}.csv").write_text(table)
    assert run(["remember", "lists [new]/*.csv"]) == 0
    assert "Remembered 2 items" in capsys.readouterr().out
    assert run(["remember", "*.xlsx"]) == 2
    assert "*.xlsx: no such file" in capsys.readouterr().err


def test_a_wildcard_with_several_matches_is_refused_where_one_file_is_wanted(tmp_path, capsys):
    for name in "orders.csv", "fleet.csv":
        (tmp_path / name).touch()
    assert run(["inspect", "*.csv"]) == 2
    assert "*.csv matches 2 names, such as fleet.csv and orders.csv" in capsys.readouterr().err


def test_a_wildcard_never_chooses_a_file_to_replace(tmp_path):
    (old := tmp_path / "monday.pdf").write_bytes(b"%PDF-old")
    assert (solve_into("*.pdf"), old.read_bytes()) == (2, b"%PDF-old")


@pytest.fixture
def ansi_osmium(monkeypatch):
    def open_file(name, *more, real=osmium.io.File):
        if not name.isascii():
            raise RuntimeError(f"Open failed for '{name}'")
        return real(name, *more)

    monkeypatch.setattr(osmium.io, "File", open_file)


@pytest.mark.parametrize("ending", ["osm.pbf", "osm", "osm.gz", "osm.bz2"])
def test_a_map_opens_under_any_name(tmp_path, ansi_osmium, ending):
    path = write_town(tmp_path / f"Łódź 北京.{ending}")
    assert kilometres(measured(path, town_day((0.01, 0.01)))[0].day) == [2.2, 2.2]


@pytest.mark.parametrize(
    ("ending", "data"),
    [
        ("osm", b""),
        ("osm.gz", b"not packed"),
        ("osm.gz", gzip.compress(b"<osm/>")[:-9]),
        ("osm.bz2", bz2.compress(b"<osm/>")[:-9]),
    ],
    ids=["empty", "not packed", "short gzip", "short bzip2"],
)
def test_a_damaged_map_under_such_a_name_is_one_message(tmp_path, ansi_osmium, ending, data):
    (path := tmp_path / f"Łódź.{ending}").write_bytes(data)
    with pytest.raises(InputError, match="not a readable OpenStreetMap file"):
        measured(str(path), town_day((0.01, 0.01)))


def test_the_selftest_routes_in_a_temporary_folder_with_an_accent(
    tmp_path, ansi_osmium, monkeypatch
):
    (folder := tmp_path / "Zoë").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    monkeypatch.delattr(osmium, "SimpleWriter")
    monkeypatch.setattr(selftest, "_checks", lambda: [("roads", selftest._roads)])
    assert selftest.selftest()


@pytest.mark.parametrize("has_console", [True, False])
def test_the_windowed_program_shows_a_file_that_it_cannot_open(monkeypatch, has_console):
    shown = []
    monkeypatch.setattr(windows, "show_error", shown.append)
    monkeypatch.setattr(sys, "argv", ["stowroutew.exe", "gone.stow"])
    monkeypatch.setattr(sys, "stderr", sys.stderr if has_console else None)
    assert main.main() == 2
    assert shown == ([] if has_console else ["gone.stow: no such command, file or folder"])
