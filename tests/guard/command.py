"""What the command offers: its flags as the help shows them, and what some runs of it give."""

import contextlib
import csv
import io
import json
import re
import shlex
import shutil
import sqlite3
import subprocess

import numpy as np
import pyogrio
import rasterio
import shapely
from PIL import Image
from pmtiles.reader import MemorySource, Reader
from support import ROOT, command_names, read_vector

from guard import facts

# They run in this order in one folder, so later ones read what earlier ones wrote.
RUNS = """
info island.tif --json
info figure1.lqt -o info.json
polygonize island.tif
polygonize island.tif -o a.gpkg
polygonize island.tif -o a.fgb --field class --layer cover -8
polygonize island.tif -o a.parquet --by value
polygonize island.tif -o a.geojson --sieve 10 --simplify 2
polygonize island.tif -o b.geojson --select 3..4 --merge --to-wgs84
polygonize island.tif -o tiled.parquet --memory-limit 150kB
polygonize figure1.lqt -o c.geojson --window 1,1,6,7
rasterize a.geojson --like island.tif -o painted.tif
rasterize c.geojson --size 9,9 --field id -o painted.png
components island.tif
components island.tif -8 --nodata none --json
components island.tif --labels ids.tif -o ids.csv
components island.tif --memory-limit 150kB -o tiled.csv
measure island.tif
measure island.tif --connectivity 8 --crs EPSG:3857 --band 1 --threads 1 --quiet
measure figure1.lqt
adjacency island.tif
adjacency island.tif --by component -8
sieve island.tif --min-area 50 -o sieved.tif
sieve island.tif --min-area 50 --rule gdal --keep 1 -o gdal.tif
crosstab island.tif sieved.tif
compare island.tif sieved.tif
convert island.tif -o copy.png
convert island.tif -o copy.qdr
convert copy.qdr -o copy.asc
convert copy.asc -o copy.tif
dilate island.tif --select 4 --radius 3 -o dilated.tif
erode island.tif --radius 2 -o eroded.tif
open island.tif --select 4 --radius 2 --shape square -o opened.tif
close island.tif --select 4 --radius 4 --shape diamond --border black -o closed.tif
union dilated.tif eroded.tif -o union.tif
intersect dilated.tif eroded.tif -o intersect.tif
xor dilated.tif eroded.tif opened.tif -o xor.tif
subtract dilated.tif eroded.tif -o subtract.tif
invert island.tif -o invert.tif
fill-holes island.tif --select 4 -o filled.tif
fill-holes island.tif --select 4 --max-area 9 -o less_filled.tif
despeckle island.tif --select 2 --min-area 9 -o despeckled.tif
distance island.tif --select 1 -o distance.tif
distance island.tif --metric manhattan --max-distance 9 -o near.tif
sample island.tif points.csv
sample island.tif pixels.csv --pixel
nearest island.tif points.csv --select 4
nearest island.tif pixels.csv --pixel -k 3 --max-distance 30
nearest pixels.csv pixels.csv -k 2
render island.tif -o picture.png
render island.tif --size 300 --grid --boundaries --at 52,136 -o marked.png
blocks figure1.lqt
blocks figure1.lqt --all
blocks island.tif --values --white
neighbors figure1.lqt --at 6,6
neighbors figure1.lqt --at 6,6 --kind at-least --direction N --method roped
chain figure1.lqt
chain island.tif --select 5 -8 --form runs
chain figure1.lqt --form freeman
convert figure1.lqt -o copy.png
convert island.tif -o copy.png --overwrite
measure missing.tif
measure island.tif --band 2
measure island.tif --memory-limit 1
union island.tif figure1.lqt -o mixed.tif
measure
measure island.tif --connectivity 6
dilate island.tif -o no_radius.tif
info tiles --classes classes.csv --json
measure tiles --classes classes.csv --select Forest,Rock
measure "tiles/n*.tif" --bbox 402000,5196000,408000,5199000
measure island.tif --clip districts.geojson --reclass 1..2=10;5=20
measure distance.tif --breaks 0.5,10,20
measure "island*.tif" --each
components island.tif --columns id,area_ha,perimeter_m,map_x,map_y,west,south,east,north
polygonize island.tif --classes classes.csv --min-area 1ha -o named.gpkg
polygonize island.tif --smooth --simplify 7m -o smooth.fgb
polygonize island.tif --max-vertices 50 --columns id,area_m2,centroid_x -o parts.parquet
polygonize island.tif --sieve 1ha --style -o styled.gpkg
polygonize island.tif -o a.shp
polygonize island.tif --zoom 9..11 -o a.mbtiles
polygonize island.tif -o a.pmtiles
polygonize cells.png --nodata 0 --by value --format coco --category 3 -o coco.json
polygonize cells.png --nodata 0 -o yolo.txt
rasterize coco.json --like cells.png --field id -o from_coco.png
rasterize districts.geojson --like island.tif --field name -o districts.tif
rasterize a.shp --like island.tif -o from_shapefile.tif
zonal island.tif districts.geojson
zonal island.tif districts.geojson --id name --coverage center --classes classes.csv
zonal island.tif districts.geojson --wide
zonal island.tif districts.geojson --wide=area_ha -o zones.gpkg
zonal island.tif districts.tif --to island_later.tif
landscape island.tif
landscape island.tif --level patch --connectivity 4 --edge-depth 60m
landscape island.tif --level landscape --zones districts.geojson --id name
match cells.png cells_found.png
match cells.png cells_found.png --iou 0.75 --scores
expand cells.png --radius 4.5 -o expanded.png
fill-holes cells_found.png --keep-labels -o filled_labels.png
despeckle cells_found.png --min-area 20 --keep-labels -o despeckled_labels.png
dilate island.tif --select 1 --radius 75m -o shore.tif
crosstab island.tif island_later.tif --classes classes.csv
sample island.tif points.csv --xy x,y --points-crs EPSG:32627 --classes classes.csv
nearest points.csv points.csv --target-xy x,y
measure island.tif --select Forest
measure island.tif --page 2
""".strip().splitlines()


def surface(binary):
    def help_of(*words):
        return subprocess.run([binary, *words, "-h"], capture_output=True, text=True).stdout

    for name in command_names(binary):
        yield from of_help(f"quadrel {name}", help_of(name))


def of_help(command, text):
    usage = re.search(r"Usage: (.*)", text)[1]
    yield facts.requires(command, re.findall(r"--[\w-]+", usage))
    text = text.split("\nExamples:")[0]
    for shells in re.findall(r"<SHELL> +\[possible values: (.*?)\]", text):
        yield from (f"{command} accepts {shell}" for shell in shells.split(", "))
    # An entry starts with its flags, and runs on over the lines that are indented further.
    entry = r"^ {2,6}(-\w(?:, --\S+)?|--[\w-]+)( <\S+>)?(.*(?:\n {8,}.*)*)"
    entries = re.findall(entry, text, re.M)
    for flags, value, words in entries:
        words = " ".join(words.split())
        for flag in flags.split(", "):
            yield f"{command} {flag} takes {'a value' if value else 'no value'}"
            # A default that is a sentence is only wording, and the runs show what it does.
            for default in re.findall(r"\[default: (\S+)\]", words):
                yield f"{command} {flag} defaults to {default}"
            for choices in re.findall(r"\[possible values: (.*?)\]", words):
                yield from (f"{command} {flag} accepts {choice}" for choice in choices.split(", "))


def behaviour(binary, folder):
    shutil.copytree(ROOT / "samples", folder, dirs_exist_ok=True)
    with rasterio.open(folder / "island.tif") as file:
        pixels = [(0.5, 0.5), (120.5, 100.5), (52, 136), (399.9, 299.9), (500, 7)]
        places = [file.xy(y, x, offset="ul") for x, y in pixels]
        for name, points in [("pixels", pixels), ("points", places)]:
            rows = [f"p{index},{x},{y}\n" for index, (x, y) in enumerate(points)]
            (folder / f"{name}.csv").write_text("name,x,y\n" + "".join(rows))

    for line in RUNS:
        words = shlex.split(line)
        done = subprocess.run([binary, *words], cwd=folder, capture_output=True, text=True)
        found = [f"exits with {done.returncode}"]
        if done.stdout:
            found += of_text(done.stdout)
        for flag in ("-o", "--labels"):
            if flag in words and done.returncode == 0:
                found += of_file(folder / words[words.index(flag) + 1])
        yield from (f"quadrel {line} | {fact}" for fact in found)


def of_rows(rows):
    return facts.of_columns({name: [row[name] for row in rows] for name in rows[0]})


def of_text(text):
    if not text.startswith(("{", "[")):
        return of_rows(read_csv(text))
    parsed = json.loads(text)
    if isinstance(parsed, list):
        return of_rows(parsed)
    if "annotations" in parsed:
        annotations = [
            {key: str(cell) for key, cell in row.items()} for row in parsed["annotations"]
        ]
        return [f"{key}: {parsed[key]}" for key in ("images", "categories")] + [
            *of_rows(annotations)
        ]
    if "features" in parsed:
        rings = [feature["geometry"] for feature in parsed["features"]]
        attributes = [feature["properties"] for feature in parsed["features"]]
        return [f"geometry: {facts.summary(rings)}", *of_rows(attributes)]
    # The size of a tree in memory is a measurement, and no promise.
    parsed["memory_bytes"] = type(parsed["memory_bytes"]).__name__
    return of_rows([parsed])


def read_csv(text):
    def parse(cell):
        return float(cell) if re.fullmatch(r"-?\d+\.\d+(e-?\d+)?", cell) else cell

    rows = csv.DictReader(io.StringIO(text))
    return [{name: parse(cell) for name, cell in row.items()} for row in rows]


def of_file(path):
    # Work in tiles promises its ids, but not the order of its rows.
    is_tiled = path.stem == "tiled"
    if path.suffix == ".csv" and is_tiled:
        return of_rows(sorted(read_csv(path.read_text()), key=lambda row: int(row["id"])))
    if path.suffix in (".csv", ".json"):
        return of_text(path.read_text())
    if path.suffix == ".txt":
        return [f"lines: {facts.summary(path.read_text().splitlines())}"]
    if path.suffix in (".mbtiles", ".pmtiles"):
        return of_tiles(path)
    if path.suffix in (".gpkg", ".fgb", ".parquet", ".geojson", ".shp"):
        return of_layer(path, is_tiled)
    if path.suffix == ".qdr":
        return []
    if path.stem in ("picture", "marked"):
        return [f"picture: {facts.of_array(np.asarray(Image.open(path).convert('RGB')))}"]
    with rasterio.open(path) as file:
        return [
            f"pixels: {facts.of_array(file.read(masked=True))}",
            f"nodata: {file.nodata}",
            f"colours: {file.colorinterp[0].name}",
            f"place: {file.crs and file.crs.to_epsg()} {file.transform[:6]}",
        ]


def of_tiles(path):
    """What a map's style depends on. How each zoom is generalised is no promise."""
    if path.suffix == ".pmtiles":
        layers = Reader(MemorySource(path.read_bytes())).metadata()["vector_layers"]
    else:
        with contextlib.closing(sqlite3.connect(path)) as db:
            about = dict(db.execute("SELECT name, value FROM metadata"))
        layers = json.loads(about["json"])["vector_layers"]
    return [f"{key}: {layers[0][key]}" for key in ("id", "fields", "minzoom", "maxzoom")]


def of_layer(path, is_tiled):
    meta, shapes, columns = read_vector(path, **({"layer": 0} if path.suffix == ".gpkg" else {}))
    order = np.argsort(columns["id"]) if is_tiled else slice(None)
    if path.suffix in (".gpkg", ".fgb"):
        yield f"layers: {pyogrio.list_layers(path).tolist()}"
    crs = meta["crs"]
    yield f"CRS: {crs if isinstance(crs, str) else crs.to_string()}"
    yield f"geometry: {facts.summary(shapely.to_wkt(shapes[order], rounding_precision=6))}"
    yield from facts.of_columns({name: column[order] for name, column in columns.items()})
