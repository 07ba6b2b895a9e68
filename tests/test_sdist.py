"""The source distribution, which pip builds wherever no wheel fits."""

import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path

from support import ROOT


def maturin(*arguments, cwd):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        [sys.executable, "-m", "maturin", *arguments],
        cwd=cwd,
        env={**os.environ, "PATH": path},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr


def locked(folder):
    return set(re.findall(r'name = "(.*)"\nversion = "(.*)"', (folder / "Cargo.lock").read_text()))


def test_the_source_distribution_resolves_to_the_locked_versions(tmp_path):
    maturin("sdist", "--out", tmp_path, cwd=ROOT)
    (archive,) = tmp_path.glob("*.tar.gz")
    with tarfile.open(archive) as packed:
        packed.extractall(tmp_path, filter="data")
    source = tmp_path / archive.name.removesuffix(".tar.gz")

    # The first step of pip's build. The rest would compile everything once more.
    maturin("pep517", "write-dist-info", "--metadata-directory", tmp_path, cwd=source)

    assert locked(source) <= locked(ROOT)
    assert {"quadrel-py", "rusqlite"} <= {name for name, _ in locked(source)}
