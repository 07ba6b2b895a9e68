"""Measures processes and prints tables."""

import os
import platform
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
ROOT = Path(__file__).parent.parent
RELEASE = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release"

# A child's peak memory starts at its parent's, so a bare interpreter launches each one.
LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)
sys.exit(status != 0)
"""


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_bytes: int
    output: str
    cpu_seconds: float = 0


def measure(*command: str | Path) -> Usage:
    """Runs a command to its end. A failure stops the benchmark."""
    launch = [sys.executable, "-S", "-c", LAUNCHER, *map(str, command)]
    result = subprocess.run(launch, capture_output=True, text=True, cwd=ROOT)
    if result.returncode != 0:
        sys.exit(f"{command} failed:\n{result.stderr}")
    *output, last = result.stdout.splitlines()
    seconds, cpu_seconds, peak = last.split()
    return Usage(float(seconds), int(peak), "\n".join(output), float(cpu_seconds))


def gdal_polygonize(raster: Path, output: Path) -> Usage:
    """One run of GDAL, with the time inside its C library."""
    output.unlink(missing_ok=True)
    usage = measure(sys.executable, "benchmarks/gdal_peer.py", raster, output)
    return Usage(float(usage.output), usage.peak_bytes, "")


def gdal_seconds(raster: Path, output: Path) -> float:
    """The median of three runs of GDAL."""
    return statistics.median(gdal_polygonize(raster, output).seconds for _ in range(3))


def native(*arguments: str | Path, threads: int = 1) -> list[list[str]]:
    """The rows of figures that one of the Rust benchmarks prints. 0 threads is one a core."""
    program = ["/usr/bin/env", f"RAYON_NUM_THREADS={threads}", str(RELEASE / "quadrel-benchmarks")]
    return [line.split("\t") for line in measure(*program, *arguments).output.splitlines()]


def timed(work: Callable[[], T]) -> tuple[float, T]:
    """The median seconds of five runs, or of three that take over 2 s, and the last result.

    Even slow work is repeated, since a first run pays for fresh memory.
    """
    times: list[float] = []
    while True:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
        if len(times) == (3 if times[0] > 2 else 5):
            return statistics.median(times), result
        # The next run may then use the same memory.
        del result


def timed_in_turns(*works: Callable[[], object]) -> list[float]:
    """The median seconds of each. They take turns of 20 ms or one run, 3 to 15 times, for 2 s."""

    def turn(work: Callable[[], object]) -> float:
        start, runs = time.perf_counter(), 0
        while (seconds := time.perf_counter() - start) < 0.02 or runs == 0:
            work()
            runs += 1
        return seconds / runs

    end = time.perf_counter() + 2
    rounds: list[list[float]] = []
    while len(rounds) < 3 or (len(rounds) < 15 and time.perf_counter() < end):
        rounds.append([turn(work) for work in works])
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def describe_machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    processor = next(names, platform.processor())
    return f"{processor}, {os.cpu_count()} cores, {platform.system()} {platform.machine()}."


def print_header(*names: str) -> None:
    """Starts a table whose first column is text and whose others are numbers."""
    print_row(*names)
    print("|---|" + "--:|" * (len(names) - 1))


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def duration(seconds: float) -> str:
    if seconds < 2e-5:
        return f"{seconds * 1e9:,.0f} ns"
    if seconds < 2e-3:
        return f"{seconds * 1000:.2f} ms"
    if seconds < 0.02:
        return f"{seconds * 1000:.1f} ms"
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.0f} ms"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"
