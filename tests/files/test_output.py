import re
import subprocess
import sys

import pytest

from nqea.files.output import write_whole
from nqea.paths import PACKAGE

resource = pytest.importorskip("resource")


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("generate --items 200 --output", "old.txt"),
        pytest.param("generate --items 200 --output", "old.xlsx", marks=pytest.mark.slow),
        pytest.param("compare --recipe tiny --seeds 99 --save", "old.json", marks=pytest.mark.slow),
    ],
)
def test_a_write_that_fails_part_way_leaves_the_old_file_and_names_it(command, name, tmp_path):
    (path := tmp_path / name).write_text("precious")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "nqea", *command.split(), str(path)],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1
    assert done.stderr.replace(".partial", "").endswith(f"{path}: File too large\n")
    left = [each for each in tmp_path.iterdir() if each.suffix != ".partial"]  # the checkpoint
    assert [each.read_text() for each in left] == ["precious"]


def test_a_link_and_the_files_permissions_stay(tmp_path):
    (path := tmp_path / "private").touch(0o600)
    (link := tmp_path / "link").symlink_to(path)
    write_whole(link, "Δθ")
    assert link.is_symlink()
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == ("Δθ".encode(), 0o600)


def test_nothing_else_in_the_package_replaces_a_users_file():
    writing = re.compile(r"\.write_(bytes|text)\(|open\([^)]*\"[wx]b?\"")
    writers = {p.name for p in PACKAGE.rglob("*.py") if writing.search(p.read_text("utf-8"))}
    assert writers == {"output.py", "model_process.py"}  # the second writes a temporary copy
