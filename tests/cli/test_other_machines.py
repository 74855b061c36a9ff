"""What goes wrong on Windows, and with a path that cannot be written."""

import os
import subprocess
import sys

import pytest

import nqea
from nqea.cli import main
from nqea.shells import command_line


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ("solve a.json", "Палатка"),
        ("compare a.json --seeds 1 --iterations 1 --sweep learning_rate=0.1pi -o a.csv", "Δθ 0.1π"),
    ],
)
@pytest.mark.slow
def test_output_redirected_in_a_code_page_keeps_every_letter(arguments, printed, tmp_path):
    instance = nqea.Instance([[1]], [1], 1, name="Поход", item_names=["Палатка"])
    nqea.write_instance(instance, tmp_path / "a.json")
    output = subprocess.check_output(
        [sys.executable, "-m", "nqea", *arguments.split()],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
    )
    assert printed in output.decode()
    if "a.csv" in arguments:
        assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_a_bad_path_to_save_is_refused_before_the_run(monkeypatch, tmp_path):
    endless = ["--recipe", "tiny", "--time-limit", "1000000", "--save", str(tmp_path / "no" / "a")]
    monkeypatch.setattr(sys, "argv", ["nqea", "solve", *endless])
    with pytest.raises(SystemExit, match="there is no folder"):
        main()


def test_a_run_is_saved_even_if_printing_fails(monkeypatch, tmp_path):
    def closed(*_, **__):
        raise OSError("the pipe is closed")

    monkeypatch.setattr("typer.echo", closed)
    monkeypatch.setattr(sys, "argv", ["nqea", "solve", "--recipe=tiny", f"--save={tmp_path}/a"])
    with pytest.raises(SystemExit, match="the pipe is closed"):
        main()
    assert nqea.load_run(tmp_path / "a").profit == 38


def test_commands_are_quoted_for_powershell():
    words = ["nqea", "--no1-share", "0.9,0.1", "200:trials=2", "it's $x’", 'a "b"']
    assert command_line(words, powershell=True) == (
        "nqea --no1-share '0.9,0.1' 200:trials=2 'it''s $x’’' "
        "$(if ($PSNativeCommandArgumentPassing) {'a \"b\"'} else {'a \\\"b\\\"'})"
    )
