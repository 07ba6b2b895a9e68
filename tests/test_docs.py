"""Every example in the README, the docs and the help runs as printed."""

import re
import shutil
import subprocess

import numpy as np
import pytest
from examples import Reader, agrees, blocks, example_output
from support import ROOT, command_names, run

import quadrel

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
GUIDE = ROOT / "docs/guide.md"
EXAMPLES = sorted(path.stem for path in ROOT.glob("crates/*/examples/*.rs"))


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page) and page != GUIDE], ids=lambda page: page.name
)
def test_a_page(page, tmp_path):
    Reader(tmp_path).follow(page)


def test_the_guide(tmp_path):
    reader = Reader(tmp_path)
    reader.follow(GUIDE)
    if reader.screenshot is None:
        pytest.skip("all ran but the web map, which needs `npm install --prefix tests/web`")
    # The forest is about half of the island, which is about half of the map.
    assert 0.15 < (np.asarray(reader.screenshot) == (0x34, 0x76, 0x4C)).all(axis=2).mean() < 0.35


def test_the_pages_have_each_kind_of_example():
    kinds = [kind for page in PAGES for kind, _ in blocks(page)]
    assert kinds.count("sh") >= 15 and kinds.count("console") >= 8 and kinds.count("pycon") >= 9
    assert {"rust", "html"} <= set(kinds)


@pytest.mark.parametrize(
    ("printed", "is_same"),
    [
        ("North,172.236,4 (1.50 s)", True),
        ("North,172.26,4", False),
        ("South,172.2,4", False),
        ("North,172.2,4,5", False),
    ],
)
def test_shown_output_may_only_be_rounded(printed, is_same):
    assert agrees("North,172.2,4 (0.02 s)", printed) == is_same


def test_the_examples_that_pages_name_exist():
    texts = [page.read_text("utf-8") for page in PAGES]
    named = {name for text in texts for name in re.findall(r"--example (\w+)", text)}
    assert "edit" in named and named <= set(EXAMPLES)


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_rust_example(name):
    assert example_output(name)


def test_the_help(tmp_path):
    reader = Reader(tmp_path)
    reference = (ROOT / "docs/commands.md").read_text("utf-8")
    for name in command_names():
        examples = re.findall(r"^ *(quadrel [a-z].*)$", run(name, "--help").stdout, re.M)
        assert len(examples) >= 2
        reader.sh("\n".join(examples))
        assert re.search(f"^## (.*, )?{name}(,|$)", reference, re.M)


def test_the_help_lists_each_command_once_under_its_task():
    known = re.findall(r'complete .*__fish_quadrel_needs_command.* -a "(.*?)"', fish_script())
    assert sorted([*command_names(), "help"]) == sorted(known)
    text = run("--help").stdout
    assert re.search(r"^Measure:\n(  .*\n)*  zonal +Measure each class", text, re.M)
    assert max(map(len, text.splitlines())) <= 100


def fish_script():
    """It names the commands that the parser has, whatever the help lists."""
    return run("completions", "fish").stdout


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        ("buffer", "'dilate'"),
        ("vectorize", "'polygonize'"),
        ("Clump", "'components'"),
        ("zonal-stats", "'zonal'"),
        ("polygonise", "'polygonize'"),
        ("cover.tif", "a command goes before the file"),
    ],
)
def test_a_wrong_guess_gets_the_right_command(guess, advice):
    [tip] = [line for line in run(guess, "a.tif", status=2).stderr.splitlines() if "tip:" in line]
    assert advice in tip


def test_advice_names_only_commands_and_flags_that_exist():
    source = (ROOT / "crates/quadrel-cli/src/catalogue.rs").read_text("utf-8")
    advised = set(re.findall(r"[ \"]'([a-z][\w-]*)[ ']", source))
    assert len(advised) > 15 and advised <= set(command_names())
    flags = set(re.findall(r"--([a-z][\w-]*)", source))
    assert len(flags) > 5 and flags <= set(re.findall(r" -l ([\w-]+)", fish_script()))


@pytest.mark.skipif(not shutil.which("bash"), reason="it needs Bash")
def test_bash_completes_commands_and_options():
    def complete(*words):
        ask = f"COMP_WORDS=({' '.join(words)}); COMP_CWORD={len(words) - 1}"
        call = f'_quadrel quadrel {words[-1]} {words[-2]}; echo "${{COMPREPLY[@]}}"'
        script = f"{run('completions', 'bash').stdout}\n{ask}; {call}".encode()
        done = subprocess.run([shutil.which("bash")], input=script, capture_output=True)
        return done.stdout.decode().split()

    assert complete("quadrel", "poly") == ["polygonize"]
    assert complete("quadrel", "polygonize", "--sim") == ["--simplify"]


def test_the_api_page_has_every_name():
    shown = re.findall(r"^::: quadrel\.(\w+)$", (ROOT / "docs/api.md").read_text("utf-8"), re.M)
    assert set(shown) == {*quadrel.__all__, "dask"} - {"__version__"}


def test_the_site_has_every_page():
    listed = re.findall(r'"([\w-]+\.md)"', (ROOT / "zensical.toml").read_text("utf-8"))
    assert sorted(listed) == sorted(page.name for page in ROOT.glob("docs/*.md"))


def test_links_lead_somewhere():
    links = [
        (page, link)
        for page in PAGES
        for link in re.findall(r"\]\(([^):]+)\)", page.read_text("utf-8"))
    ]
    assert len(links) > 20
    for page, link in links:
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M) if anchor else [""]
        assert anchor in [
            re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings
        ], link
