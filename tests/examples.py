"""Runs the examples of a page of the docs, each block as its kind says."""

import contextlib
import doctest
import io
import os
import re
import shlex
import shutil
import subprocess

import pytest
from PIL import Image
from playwright.sync_api import sync_playwright
from server import serving
from support import ISLAND, ROOT, binary, run
from viewer import OFFLINE, chromium, loaded, viewing

NUMBER = re.compile(r"(-?\d+(?:\.\d+)?)")
WITHOUT_GPU = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]


def blocks(page):
    """The kind and the text of each fenced block."""
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)


def agrees(shown, printed):
    """Whether a line of a page is the line that was printed, but for rounding and a last `...`."""
    shown, printed = (re.sub(r" \([\d.]+ s\)$", "", line) for line in (shown, printed))
    if shown.endswith("..."):
        return printed.startswith(shown.removesuffix("..."))
    # The odd pieces are numbers.
    shown, printed = (NUMBER.split(line.replace("\\", "/")) for line in (shown, printed))
    if len(shown) != len(printed) or shown[::2] != printed[::2]:
        return False
    pairs = zip(shown[1::2], printed[1::2], strict=True)
    return all(round(float(b), len(a.partition(".")[2])) == float(a) for a, b in pairs)


def example_output(name):
    command = ["cargo", "run", "--quiet", "--locked", "--example", name]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


class Reader:
    """Follows a page from its top, in a folder that has the samples."""

    def __init__(self, folder):
        shutil.copytree(ROOT / "samples", folder / "samples")
        self.folder = folder
        self.names = {}
        self.screenshot = None

    def follow(self, page):
        for kind, text in blocks(page):
            getattr(self, kind)(text)

    def output_of(self, line):
        """What a terminal would show."""
        program, *words = shlex.split(line.replace("cargo run --release --", "quadrel"))
        if program == "cargo":
            return example_output(words[words.index("--example") + 1])
        assert program == "quadrel", line
        if words[0] == "view":
            with viewing(*words[1:], cwd=self.folder) as url:
                assert loaded(url)["sources"][0]["classes"]
            return url
        both = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
        done = subprocess.run([binary(), *words], cwd=self.folder, timeout=120, **both)
        assert done.returncode == 0, f"{line}\n{done.stdout}"
        return done.stdout

    def sh(self, text):
        for line in text.splitlines():
            # That one is what runs this.
            if line != "scripts/test":
                self.output_of(line)

    def console(self, text):
        for step in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.M)[1:]:
            line, *shown = step.splitlines()
            printed = self.output_of(line).splitlines()
            if shown[-1] == "...":
                printed = printed[: len(shown)]
            is_same = len(shown) == len(printed) and all(map(agrees, shown, printed))
            assert is_same, "\n".join([line, *printed])

    def pycon(self, text):
        examples = doctest.DocTestParser().get_doctest(text, self.names, "the page", None, 0)
        runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(self.folder)
            failed, attempted = runner.run(examples, clear_globs=False)
        assert failed == 0 and attempted > 0
        self.names = examples.globs

    def rust(self, text):
        """It is one of the crates' examples, all of which are run."""
        files = ROOT.glob("crates/*/examples/*.rs")
        assert any(file.read_text("utf-8").endswith(f"\n\n{text}") for file in files), text

    def csv(self, text):
        (self.folder / "classes.csv").write_text(text)
        assert ",name\n" in run("measure", ISLAND, "--classes", self.folder / "classes.csv").stdout

    def lqt(self, text):
        (self.folder / "region.lqt").write_text(text)
        run("info", self.folder / "region.lqt")

    def text(self, text):
        """A diagram or a grammar."""
        assert not text.startswith(("$", ">>>")), text

    def html(self, text):
        """A web map, which is opened if there is a browser. CI makes sure that there is."""
        modules = ROOT / "tests/web/node_modules"
        if not modules.exists() and "QUADREL_CHROMIUM" not in os.environ:
            return
        for name in ("maplibre-gl", "pmtiles"):
            shutil.copytree(modules / name / "dist", self.folder / "node_modules" / name / "dist")
        (self.folder / "index.html").write_text(text)
        faults = []
        with serving(self.folder) as server, sync_playwright() as playwright:
            browser = playwright.chromium.launch(
                executable_path=chromium(), args=OFFLINE + WITHOUT_GPU
            )
            with contextlib.closing(browser):
                page = browser.new_page(viewport={"width": 800, "height": 500})
                page.on("pageerror", faults.append)
                page.on("requestfailed", faults.append)
                page.goto(f"{server.url}/index.html")
                page.wait_for_function("window.map.loaded?.()", timeout=60_000)
                self.screenshot = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        assert faults == []
