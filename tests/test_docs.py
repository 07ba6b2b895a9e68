"""Every `quadrel` command in the README, the docs and the help runs as printed."""

import re
import shlex

import pytest
from support import ROOT, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.fixture
def run_all(tmp_path):
    (tmp_path / "samples").symlink_to(ROOT / "samples")

    def run_commands(text):
        commands = re.findall(r"^ *quadrel ([a-z].*)$", text, re.MULTILINE)
        for command in commands:
            run(*shlex.split(command), cwd=tmp_path)
        return len(commands)

    return run_commands


def test_the_pages(run_all, tmp_path):
    count = 0
    for page in PAGES:
        count += run_all(page.read_text())
        for path in filter(lambda path: path.name != "samples", tmp_path.iterdir()):
            path.unlink()
    assert count >= 15


def test_the_help(run_all):
    listing = run("--help").stdout.split("Commands:")[1].split("\n\n")[0]
    names = set(re.findall(r"^  (\S+)", listing, re.MULTILINE)) - {"help"}
    assert "polygonize" in names
    for name in names:
        assert run_all(run(name, "--help").stdout) >= 2
        assert re.search(f"^## (.*, )?{name}(,|$)", (ROOT / "docs/commands.md").read_text(), re.M)
