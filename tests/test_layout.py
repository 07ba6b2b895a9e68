"""Imports run one way, as docs/architecture.md says."""

import graphlib
import re

import pytest
from support import ROOT

CRATES = ROOT / "crates"

# A folder may use only those before it.
LIBRARY = [
    "base",
    "places",
    "geo",
    "raster",
    "tiled",
    "features",
    "picture",
    "decode",
    "encode",
    "formats",
    "files",
    "jobs",
]


def code_of(path):
    """The source without its comments and its unit tests."""
    return re.sub(r"//.*", "", path.read_text().split("#[cfg(test)]\nmod ")[0])


def expand(tree):
    """The paths that `a::{b, c::{d, e}}` names."""
    inner = re.search(r"([\w:]*)\{([^{}]*)\}", tree)
    if not inner:
        return [path.split(" as ")[0].strip() for path in tree.split(",") if path.strip()]
    names = [inner[1] + name.strip() for name in inner[2].split(",") if name.strip()]
    return expand(tree[: inner.start()] + ",".join(names) + tree[inner.end() :])


def imports(source):
    """Each file of a crate, with the module paths that it names in that crate."""
    exported = {}
    for tree in re.findall(r"^pub use ([^;]*);", code_of(source / "lib.rs"), re.M):
        exported |= {path.split("::")[-1]: path.split("::") for path in expand(tree)}
    for file in sorted(set(source.rglob("*.rs")) - {source / "lib.rs"}):
        module = [part for part in file.relative_to(source).with_suffix("").parts if part != "mod"]
        code = code_of(file)
        trees = re.findall(r"\buse ((?:crate|super)::[^;]*);", code)
        trees += re.findall(r"\b(?:crate|super)(?:::\w+)+", re.sub(r"\buse [^;]*;", "", code))
        for path in (path.split("::") for tree in trees for path in expand(tree)):
            ups = path.count("super")
            target = path[1:] if path[0] == "crate" else module[: len(module) - ups] + path[ups:]
            yield module, exported.get(target[0], target[:1]) + target[1:]


def against(source, order):
    """The imports from a folder that comes later in the order."""
    return sorted(
        f"{'::'.join(module)} uses {'::'.join(target)}"
        for module, target in imports(source)
        if target[0] in order and order.index(target[0]) > order.index(module[0])
    )


def test_a_folder_uses_only_those_below_it():
    source = CRATES / "quadrel-io/src"
    assert {path.stem for path in source.iterdir()} == {*LIBRARY, "lib"}
    assert against(source, LIBRARY) == []


def test_a_format_uses_no_other():
    pairs = [pair for pair in imports(CRATES / "quadrel-io/src") if pair[0][0] == "formats"]
    assert len(pairs) > 200
    assert [(a, b) for a, b in pairs if b[0] == "formats" and a[1] != b[1]] == []


def test_the_folders_of_the_core_make_no_circle():
    source = CRATES / "quadrel/src"
    folders = {path.name for path in source.iterdir() if path.is_dir()}
    uses = {}
    for module, target in imports(source):
        if module[0] != target[0] and {module[0], target[0]} <= folders:
            uses.setdefault(module[0], set()).add(target[0])
    assert len(uses) >= 8
    graphlib.TopologicalSorter(uses).prepare()


@pytest.mark.parametrize("folder", ["quadrel/src", "quadrel-io/src/geo"])
def test_the_core_and_geography_touch_no_file(folder):
    for path in (CRATES / folder).rglob("*.rs"):
        assert not re.search(
            r"std::(fs|path)|base::(bytes|output|text)|print(ln)?!", code_of(path)
        ), path


def test_formats_and_decoders_open_no_file():
    source = CRATES / "quadrel-io/src"
    opening = r"\b(fs|File|OpenOptions|FileBytes|tempfile)\b|Connection::open"
    openers = {
        path.relative_to(source).parts[:2]
        for folder in ("formats", "decode")
        for path in (source / folder).rglob("*.rs")
        if re.search(opening, code_of(path))
    }
    # SQLite writes its file itself.
    assert openers == {("formats", "geopackage")}


def test_the_front_ends_use_nothing_hidden():
    hidden = set()
    for crate in ("quadrel", "quadrel-io"):
        for path in (CRATES / crate / "src").rglob("*.rs"):
            hidden |= set(re.findall(r"doc\(hidden\)\]\s*pub (?:const )?\w+ (\w+)", code_of(path)))
    assert "internal" in hidden
    # Many types have a `new`. The hidden one takes a type of `internal`.
    uses = rf"(?:\.|::)({'|'.join(hidden - {'new'})})(?:\(|::)"
    for crate in ("quadrel-cli", "quadrel-py"):
        for path in (CRATES / crate / "src").rglob("*.rs"):
            assert re.findall(uses, code_of(path)) == [], path


def test_no_library_names_a_flag():
    for crate in ("quadrel", "quadrel-io"):
        for path in (CRATES / crate / "src").rglob("*.rs"):
            assert not re.findall(r"(?<![-\w])--[a-z]+", path.read_text()), path


def test_each_option_that_a_message_names_is_a_known_one():
    source = CRATES / "quadrel-io/src"
    known = set(re.findall(r'"(\w+)"', code_of(source / "base/setting.rs")))
    files = set(source.rglob("*.rs")) - {source / "base/setting.rs"}
    named = {name for path in files for name in re.findall(r"`(\w+)[=`]", code_of(path))}
    assert "overwrite" in named and named <= known


def test_an_import_against_the_layout_is_found(tmp_path):
    files = {
        "lib.rs": "pub use high::{Job, Other as Name};",
        "low/mod.rs": "// use crate::high::Comment;\nuse crate::{Job, low::{a, b}};",
        "low/a.rs": "fn f() { super::super::high::g() }",
        "high.rs": "use crate::low::a;",
    }
    (tmp_path / "low").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert against(tmp_path, ["low", "high"]) == ["low uses high::Job", "low::a uses high::g"]
