"""What Windows does in its own way. The behaviour is injected, so these tests run anywhere."""

import errno
import io
import os
import sys
from pathlib import Path

import click
import pytest

from flows.cli import cli, console, main, options
from flows.lists.files import as_known, find_files
from flows.run.parameters import RecheckRequest
from flows.store.fleet import fleet
from tests.flows.store.support import OVERLOADED, audit, axis, write_list


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("plant1.xlsx", "plant[1].xlsx", "~$plant1.xlsx"):
        Path(name).touch()
    return tmp_path


def _found(*paths):
    return [file.name for file in find_files([Path(path) for path in paths])[0]]


def test_a_pattern_takes_no_lock_file_and_brackets_are_part_of_a_name(folder):
    assert sorted(_found("*.xlsx")) == ["plant1.xlsx", "plant[1].xlsx"]
    assert _found("plant[1].xlsx") == _found(folder / "plant[1].*") == ["plant[1].xlsx"]
    assert _found("plant1.xlsx", "~$plant1.xlsx") == ["plant1.xlsx"]


def test_click_leaves_the_arguments_as_they_are(folder, monkeypatch, capsys):
    class Windows:
        name, environ = "nt", os.environ

        def __getattr__(self, name):
            return getattr(os, name)

    monkeypatch.setattr("click.core.os", Windows())
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr(sys, "argv", ["coupling-audit", "template", "plant[1].xlsx"])
    with pytest.raises(SystemExit):
        main()
    assert "plant[1].xlsx is there already" in capsys.readouterr().err


def test_redirected_output_is_utf8_whatever_the_code_page(tmp_path):
    with (tmp_path / "log").open("w", encoding="cp1252") as log, console._hardened(log) as stream:
        stream.write("≥ → ∞ Ø")
    assert (tmp_path / "log").read_text(encoding="utf-8") == "≥ → ∞ Ø"


def test_a_closed_pipe_is_an_invalid_argument_but_a_full_disk_is_a_fault():
    class Refusing(io.FileIO):
        def write(self, _):
            raise OSError(self.number, os.strerror(self.number))

    with type("Pipe", (console._Pipe, Refusing), {})(os.devnull, "w") as pipe:
        pipe.number = errno.EINVAL
        assert pipe.write(b"lost") == 4
        assert console.has_reader_left(pipe.fault)
        pipe.number = errno.ENOSPC
        pipe.write(b"lost")
        assert not console.has_reader_left(pipe.fault)


def test_a_list_keeps_its_place_in_the_fleet_under_other_capitals(tmp_path):
    output, upper, lower = tmp_path / "output", tmp_path / "Axes.csv", tmp_path / "axes.csv"
    audit(write_list(upper, axis(None, "X1")), output)
    if not lower.exists():
        write_list(lower, axis(None, "X1"))
        assert as_known(lower, [upper.name]) == lower  # Here they are two files.
        lower.unlink()
        lower.hardlink_to(upper)

    run = audit(write_list(lower, axis(None, "X1", **OVERLOADED)), output)
    assert [(each.run, each.scope.files) for each in fleet(output)] == [(run, {"Axes.csv"})]
    assert run.manifest["regressions"] == 1


def _parameters(command):
    yield from command.params
    for each in getattr(command, "commands", {}).values():
        yield from _parameters(each)


def test_a_tilde_is_the_home_folder_in_every_path(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert {p.type for p in _parameters(cli) if isinstance(p.type, click.Path)} == {options.PATH}

    given = cli.commands["run"].make_context("run", ["--output=~/audit", "~old.csv"]).params
    assert (given["output"], given["inputs"]) == (tmp_path / "audit", (Path("~old.csv"),))
    request = RecheckRequest(catalogs=["~/parts"], output="~/audit", reports=(), keep=None)
    assert (request.output, request.catalogs) == (tmp_path / "audit", (tmp_path / "parts",))
