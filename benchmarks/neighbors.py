"""The four ways to find a neighbour, and the space that the linear form saves."""

from pathlib import Path

from benchmarks import inputs
from benchmarks.harness import duration, native, print_header, print_row


def run(scratch: Path) -> None:
    print("The neighbour of equal or larger size, for each side of each leaf of world:\n")
    print_header("Method", "Leaves in Z order", "In random order", "Bytes a leaf")
    for method, in_order, shuffled, size in native("neighbors", inputs.WORLD):
        print_row(
            method, duration(float(in_order)), duration(float(shuffled)), f"{float(size):.1f}"
        )

    print("\nThe space that the linear form saves:\n")
    print_header("Input", "Black leaves, N", "Nodes, M", "1 - N/3M", "Pointer", "Linear", "Saved")
    for name, raster in ({"world": inputs.WORLD} | inputs.corpus()).items():
        [row] = native("space", raster)
        black, nodes, pointer, linear = map(int, row)
        counts = [f"{black:,}", f"{nodes:,}", f"{1 - black / (3 * nodes):.0%}"]
        sizes = [f"{pointer / 1e6:.1f} MB", f"{linear / 1e6:.1f} MB", f"{1 - linear / pointer:.0%}"]
        print_row(name, *counts, *sizes)
