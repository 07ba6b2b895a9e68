"""Draws the chart of docs/benchmarks.md from that page's tables. Run it after changing them."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

DOCS = Path(__file__).parent.parent / "docs"
INPUTS = ["land", "speckle", "CDL", "NLCD", "New Guinea", "São Tomé", "world"]
# The heading above each table, and its peer.
JOBS = {
    "GeoTIFF to GeoPackage": "GDAL",
    "Array to polygons in Arrow": "contourrs",
    "Array to component table": "OpenCV or cc3d",
}


def ratios(page: str, heading: str) -> list[float]:
    section = page.split(f"## {heading}\n")[1].split("\n#")[0]
    header, *rows = (line.split(" | ") for line in section.splitlines() if line.startswith("| "))
    column = [name.strip(" |") for name in header].index("Times faster")
    found = {row[0].strip(" |"): float(row[column].strip(" |")) for row in rows}
    return [found[name] for name in INPUTS]


def main() -> None:
    page, figure = (DOCS / "benchmarks.md").read_text(), Figure((8, 5.4), layout="constrained")
    axes = figure.subplots()
    for index, (heading, peer) in enumerate(JOBS.items()):
        found = ratios(page, heading)
        places = [row + (index - 1) * 0.28 for row in range(len(INPUTS))]
        widths, label = [ratio - 1 for ratio in found], f"{heading}, against {peer}"
        bars = axes.barh(places, widths, 0.26, left=1, label=label)
        axes.bar_label(bars, [f"{ratio:g}" for ratio in found], padding=3, fontsize=9)
    axes.set(xscale="log", xlim=(0.4, 500), xlabel="Times faster than the peer; below 1 is slower")
    axes.set_xticks([1, 10, 100], ["1", "10", "100"])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_yticks(range(len(INPUTS)), INPUTS)
    axes.invert_yaxis()
    axes.axvline(1, color="black", linewidth=0.8)
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper left", frameon=False, fontsize=9)
    figure.savefig(DOCS / "images/speed.png", dpi=100)


if __name__ == "__main__":
    main()
