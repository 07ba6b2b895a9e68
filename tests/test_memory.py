"""Every command stays within the memory limit or refuses, and no limit of the system aborts it."""

import json
import shlex
import subprocess
import sys

import numpy as np
import pytest
from support import (
    IS_WINDOWS,
    ISLAND,
    UTM,
    WORLD,
    binary,
    command_names,
    linux_only,
    refusal,
    run,
    ulimit,
    write_tiff,
)

import quadrel

MB = 10**6
LIMIT = 80 * MB
# The command looks at its memory every millisecond, or later on a busy machine.
LATE = 1.15

# A child's peak counts that of the process it was forked from, so a small one starts it.
UNIX_LAUNCHER = """
import os, sys
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ)
_, status, usage = os.wait4(child, 0)
unit = 1 if sys.platform == "darwin" else 1024
print(os.waitstatus_to_exitcode(status), usage.ru_maxrss * unit)
"""

# PROCESS_MEMORY_COUNTERS takes nine words of 64 bits, and the second is the peak working set.
WINDOWS_LAUNCHER = """
import ctypes, subprocess, sys
child = subprocess.Popen(sys.argv[1:])
status = child.wait()
counters = (ctypes.c_uint64 * 9)()
handle = ctypes.c_void_p(int(child._handle))
assert ctypes.windll.psapi.GetProcessMemoryInfo(handle, counters, ctypes.sizeof(counters))
print(status, counters[1])
"""

LAUNCHER = WINDOWS_LAUNCHER if IS_WINDOWS else UNIX_LAUNCHER

COMMANDS = """
info IN -o out.json
convert IN -o out.qdr
polygonize IN -o out.parquet
polygonize IN -8 --nodata 0 -o out.gpkg
polygonize IN --by value --simplify 1 -o out.fgb
rasterize shapes.geojson --like IN -o out.qdr
components IN -o out.csv
components IN --labels ids.qdr -o out.csv
measure IN -8 -o out.csv
zonal IN shapes.geojson -o out.csv
landscape IN --crs EPSG:32633 -o out.csv
adjacency IN --by component -o out.csv
crosstab IN IN -o out.csv
compare IN IN -o out.csv
match IN IN -o out.csv
union IN IN -o out.qdr
intersect IN IN -o out.qdr
xor IN IN -o out.qdr
subtract IN IN -o out.qdr
invert IN -o out.qdr
sieve IN --min-area 9 -o out.qdr
fill-holes IN -o out.qdr
despeckle IN --min-area 9 -o out.qdr
dilate IN --radius 3 -o out.qdr
dilate IN --radius 3000 -o out.qdr
erode IN --radius 3 -o out.qdr
open IN --radius 2 --border black -o out.qdr
close IN --radius 3 -o out.qdr
expand IN --radius 3 -o out.qdr
distance IN --window 0,0,3000,3000 -o out.tif
sample IN points.csv --pixel -o out.csv
nearest IN points.csv --pixel -k 9 -o out.csv
render IN --size 1500 --grid --boundaries -o out.png
blocks IN -o out.lqt
neighbors IN --at 9,9 --method netted -o out.csv
chain IN --form runs -o out.csv
""".strip().splitlines()


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    rng = np.random.default_rng(0)
    write_tiff(folder / "noise.tif", rng.integers(2, size=(3000, 3000), dtype="u1"), **UTM)
    # Few pixels, whose buffers have far longer boundaries than they do.
    x, y = rng.integers(2**20, size=(2, 4000))
    quadrel.Region.from_pixels((2**20, 2**20), x, y).write(folder / "dots.qdr")
    (folder / "points.csv").write_text("x,y\n5,5\n2000,1000\n")
    zigzag = [[400_000 + 30 * (k % 2) * 3000, 5_200_000 - 60 * k] for k in range(1500)]
    shapes = {"type": "Polygon", "coordinates": [zigzag], "crs": {"properties": {"code": 32633}}}
    (folder / "shapes.geojson").write_text(json.dumps(shapes))
    return {"noise": folder / "noise.tif", "dots": folder / "dots.qdr", "coast": WORLD}


def measured(inputs, shape, command, folder, limit):
    """Runs a command in an empty folder, and gives its status, its peak and what it said."""
    names = {name: inputs["noise"].with_name(name) for name in ("points.csv", "shapes.geojson")}
    words = [(names | {"IN": inputs[shape]}).get(word, word) for word in shlex.split(command)]
    words += ["--memory-limit", str(limit), "--threads", "2", "--quiet"]
    launch = [sys.executable, "-I", "-S", "-c", LAUNCHER, binary(), *words]
    done = subprocess.run(launch, cwd=folder, capture_output=True, text=True, timeout=300)
    status, peak = map(int, done.stdout.split())
    return status, peak, done.stderr


def test_the_list_has_every_command():
    names = set(command_names())
    # `view` never ends, and is tried under a limit with its other tests.
    assert {command.split()[0] for command in COMMANDS} == names - {"completions", "view"}


@pytest.mark.parametrize("shape", ["noise", "coast", "dots"])
@pytest.mark.parametrize("command", COMMANDS)
def test_a_command_stays_within_the_limit_or_refuses(inputs, tmp_path, shape, command):
    status, peak, said = measured(inputs, shape, command, tmp_path, LIMIT)
    assert peak <= LATE * LIMIT
    if status != 0:
        assert status == 1 and "would pass the memory limit of 80 MB" in said
        assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "command",
    [
        "dilate IN --radius 3 -o out.tif",
        "close IN --radius 3 -o out.tif",
        "polygonize IN -o out.parquet",
        "polygonize IN -o out.gpkg",
        "polygonize IN --sieve 5 --simplify 1 --max-vertices 10000 -o out.fgb",
        "components IN --labels ids.tif -o out.csv",
        "sieve IN --min-area 9 -o out.tif",
        "landscape IN --level patch -o out.csv",
        "zonal IN IN --to IN -o out.csv",
        "polygonize IN --window 0,0,1500,1500 --smooth -o out.fgb",
        "polygonize IN --zoom 0..11 -o out.pmtiles",
    ],
)
def test_work_on_noise_that_can_fit_is_done(inputs, tmp_path, command):
    status, peak, said = measured(inputs, "noise", command, tmp_path, LIMIT)
    assert (status, peak <= LIMIT) == (0, True), said


def test_only_a_polygon_that_is_not_cut_must_fit_whole(inputs, tmp_path):
    path = write_tiff(tmp_path / "in.tif", np.tile(np.uint8([[1, 1], [1, 2]]), (2000, 2000)))
    inputs = inputs | {"net": path}
    polygonize = "polygonize IN --select 1 -o a.gpkg"
    status, _, said = measured(inputs, "net", polygonize, tmp_path, LIMIT)
    assert status == 1 and "the largest component" in said and "--max-vertices" in said
    for command in [
        f"{polygonize} --max-vertices 100000",
        "measure IN -o a.csv",
        "components IN --select 1 -o b.csv",
    ]:
        status, peak, said = measured(inputs, "net", command, tmp_path, LIMIT)
        assert (status, peak <= LIMIT) == (0, True), said


@linux_only
class TestLimitsOfTheSystem:
    @pytest.mark.parametrize("kind", ["AS", "DATA"], ids=["-v", "-d"])
    @pytest.mark.parametrize(
        ("options", "cause"),
        [([], "would pass the memory limit"), (["--memory-limit", "9GB"], "refused more memory")],
    )
    def test_ulimit_gives_an_error(self, inputs, tmp_path, kind, options, cause):
        size = 300 * MB if kind == "AS" else 100 * MB
        words = ["polygonize", inputs["noise"], "--by=value", "-q", "-o", tmp_path / "a.gpkg"]
        limit = ulimit(kind, size)
        assert cause in refusal(*words, "--threads", 2, *options, preexec_fn=limit)
        assert list(tmp_path.iterdir()) == []
        run("measure", ISLAND, "--threads", 2, preexec_fn=limit)

    def test_a_job_that_does_not_fit_turns_to_tiles_unasked(self, inputs, tmp_path):
        limit = ulimit("DATA", 120 * MB)
        words = ["polygonize", inputs["noise"], "--threads", 2, "-o"]
        assert "in tiles" in run(*words, tmp_path / "a.parquet", preexec_fn=limit).stderr
        assert "in tiles" not in run(*words, tmp_path / "b.parquet").stderr

    @pytest.mark.parametrize(("size", "threads"), [(150 * MB, 2), (300 * MB, 2), (1000 * MB, 16)])
    def test_small_work_runs_under_ulimit_on_any_threads(self, size, threads):
        limit = ulimit("AS", size)
        words = ["measure", WORLD, "--window", "20000,3000,4000,3000", "--threads", threads]
        assert run(*words, preexec_fn=limit).stdout == run(*words).stdout

    @pytest.mark.parametrize("room", [25, 60, 280])
    def test_an_array_of_distinct_values_gives_a_memory_error(self, room):
        script = DISTINCT_VALUES.format(room=room * MB)
        done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120)
        assert done.returncode == 1 and b"\nMemoryError: " in done.stderr, done.stderr

    def test_ulimit_gives_a_memory_error_in_python(self, inputs, tmp_path):
        np.save(huge := tmp_path / "ids.npy", np.arange(3000 * 3000, dtype="u4").reshape(3000, -1))
        done = subprocess.run(
            [sys.executable, "-c", UNDER_ULIMIT, inputs["noise"], inputs["dots"], huge],
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert done.returncode == 0, done.stderr
        *refusals, last_resort, afterwards = done.stdout.splitlines()
        assert len(refusals) == 6 and all("would pass the memory limit" in r for r in refusals)
        assert "refused more memory" in last_resort and afterwards == "5"

    @pytest.mark.parametrize("where", ["own group", "group above"])
    def test_a_control_group_counts(self, inputs, where):
        """It sees made-up groups, in a namespace of its own, so no real one is touched."""
        if subprocess.run(["unshare", "-rm", "true"], capture_output=True).returncode != 0:
            pytest.skip("namespaces are not allowed here")
        own, above = (200 * MB, "max") if where == "own group" else ("max", 200 * MB)
        script = IN_A_GROUP.format(own=own, above=above)
        command = ["unshare", "-rm", "sh", "-ec", script, "-", binary(), "adjacency"]
        done = subprocess.run([*command, inputs["noise"]], capture_output=True, text=True)
        # Four fifths of what the 50 MB in use leave.
        assert done.returncode == 1 and "the memory limit of 120 MB" in done.stderr, done.stderr


DISTINCT_VALUES = """
import resource, numpy, quadrel
array = numpy.random.default_rng(0).integers(2**31, size=(2000, 2000), dtype="u4")
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + {room}, resource.RLIM_INFINITY))
quadrel.from_array(array).components()
"""

UNDER_ULIMIT = """
import resource, sys, numpy, quadrel
ids = numpy.arange(2000 * 2000, dtype="u4").reshape(2000, 2000)
size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (size + 110 * 10**6, resource.RLIM_INFINITY))
quadrel.set_threads(2)
noise, dots = quadrel.read(sys.argv[1], merge=True), quadrel.read(sys.argv[2])
for call in [
    noise.components,
    noise.polygonize,
    noise.blocks,
    noise.medial_axis,
    lambda: dots.dilate(3000),
    lambda: quadrel.from_array(ids),
    # Its own limit overrules the estimate, so an allocation fails.
    lambda: quadrel.read(sys.argv[3], memory_limit="9GB"),
]:
    try:
        call()
    except MemoryError as error:
        print(error)
resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
print(quadrel.Region.from_pixels((9, 9), 4, 4).dilate(1).area)
"""

IN_A_GROUP = """
mount -t tmpfs none /sys/fs/cgroup
cd /sys/fs/cgroup
mkdir -p slurm/job
echo memory > cgroup.controllers
echo {own} > slurm/job/memory.max
echo {above} > slurm/memory.max
for group in . slurm slurm/job; do
  echo 50000000 > $group/memory.current
  echo anon 50000000 > $group/memory.stat
done
echo 0::/slurm/job > membership
echo '1 0 0:1 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw' > mounts
mount --bind membership /proc/$$/cgroup
mount --bind mounts /proc/$$/mountinfo
exec "$@"
"""
