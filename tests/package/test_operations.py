"""The package's operations, beside NumPy, SciPy, scikit-image and GDAL."""

import copy
import json
import pickle

import numpy as np
import pandas
import pycocotools.mask
import pytest
import rasterio.features
import skimage.measure
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage, spatial
from strategies import connectivities, masks, pairs, rasters, same
from support import ISLAND, UTM, corpus, table

import quadrel
from quadrel import Region, from_array


@given(pairs(masks))
def test_operators_are_numpys(pair):
    (a, b), (p, q) = pair, map(from_array, pair)
    for found, expected in [(p | q, a | b), (p & q, a & b), (p ^ q, a ^ b), (p - q, a & ~b)]:
        same(found.to_numpy(), expected)
        assert bool(found) == expected.any()
    same(np.asarray(~p), ~a)
    assert (p == q, p.intersection_area(q)) == ((a == b).all(), (a & b).sum())
    assert (p.issubset(q), p.isdisjoint(q)) == ((a <= b).all(), not (a & b).any())
    assert from_array(a * 7) | q == p | q


@given(rasters(), connectivities)
def test_labels_and_components_are_scikit_images(array, connectivity):
    expected, count = skimage.measure.label(array, connectivity=connectivity // 4, return_num=True)
    numbers, found = quadrel.label(array, connectivity, return_num=True)
    same(numbers, expected.astype("int32"))
    assert found == count
    rows = pandas.DataFrame(from_array(array, 0).components(connectivity)).itertuples()
    moments = pandas.DataFrame(from_array(numbers, 0).moments()).itertuples()
    for row, moment, own in zip(rows, moments, skimage.measure.regionprops(expected), strict=True):
        assert (row.id, row.area) == (own.label, own.area)
        assert (row.min_y, row.min_x, row.max_y, row.max_x) == own.bbox
        assert (row.centroid_y - 0.5, row.centroid_x - 0.5) == pytest.approx(own.centroid)
        assert moment.major_axis == pytest.approx(own.axis_major_length, abs=1e-6)


@pytest.mark.parametrize(
    ("arguments", "method"),
    [
        (["components", "-8"], lambda cover: cover.components(8)),
        (["measure"], lambda cover: cover.measure()),
        (["adjacency"], lambda cover: cover.adjacency()),
        (["adjacency", "--by", "component"], lambda cover: cover.adjacency(by="component")),
        (["crosstab", ISLAND], lambda cover: cover.crosstab(cover)),
        (["compare", ISLAND], lambda cover: cover.compare(cover)),
    ],
)
def test_tables_are_the_commands(arguments, method):
    expected = pandas.DataFrame(table(arguments[0], ISLAND, *arguments[1:]))
    pandas.testing.assert_frame_equal(pandas.DataFrame(method(quadrel.read(ISLAND))), expected)


@given(masks(), st.integers(0, 6))
def test_morphology_and_distances_are_scipys(mask, radius):
    region, (dy, dx) = from_array(mask), np.indices((2 * radius + 1,) * 2) - radius
    disk = dx**2 + dy**2 <= radius**2
    same(region.dilate(radius).to_numpy(), ndimage.binary_dilation(mask, disk))
    same(region.open(radius).to_numpy(), ndimage.binary_opening(mask, disk))
    eroded = ndimage.binary_erosion(mask, np.ones_like(disk), border_value=1)
    same(region.erode(radius, "square", "black").to_numpy(), eroded)
    closed = ndimage.binary_closing(np.pad(mask, 7), abs(dx) + abs(dy) <= radius)[7:-7, 7:-7]
    same(region.close(radius, "diamond").to_numpy(), closed)
    same(region.fill_holes(connectivity=8).to_numpy(), ndimage.binary_fill_holes(mask))
    numbers, _ = ndimage.label(mask)
    same(
        region.despeckle(radius).to_numpy(),
        mask & (np.bincount(numbers.ravel()) >= radius)[numbers],
    )
    if mask.any():
        same(region.distance(), ndimage.distance_transform_edt(~mask).astype("float32"))


@given(rasters(), connectivities)
def test_the_sieve_can_be_gdals(array, connectivity):
    size = min(5, array.size - 1)
    expected = rasterio.features.sieve(array, size, connectivity=connectivity) if size else array
    same(from_array(array).sieve(size, connectivity, rule="gdal").to_numpy(), expected)
    assert from_array(array).sieve(9, keep=range(4)) == from_array(array)


@given(pairs(rasters))
def test_values_are_remapped_and_overlaid(pair):
    a, b = pair
    wider = from_array(a).remap({1: -300, 2: None})
    same(wider.to_numpy(2, "int16"), np.where(a == 1, -300, a.astype("int16")))
    same(from_array(a).overlay(from_array(b, 0)).to_numpy(), np.where(b, b, a))
    moved = np.pad(a, ((2, 0), (0, 1)))[:-2, 1:]
    same(from_array(a).translate(-1, 2).to_numpy(fill=0), moved)


@given(masks())
def test_queries_are_a_kd_trees(mask):
    mask[0, 0] = True
    queries = np.random.default_rng(0).uniform(-20, 90, (50, 2))
    centres = np.argwhere(mask)[:, ::-1] + 0.5
    k = min(3, len(centres))
    expected = spatial.KDTree(centres).query(queries, k)[0].ravel()
    region = from_array(mask, **UTM)
    assert region.nearest(*queries.T, k, pixel=True)["distance"] == pytest.approx(expected)
    on_map = UTM["transform"] @ tuple(queries.T)
    assert region.nearest(*on_map, k)["distance"] == pytest.approx(30 * expected)
    close = quadrel.PointIndex(*centres.T).nearest(*queries.T, None, max_distance=4)
    for query, ids in enumerate(spatial.KDTree(centres).query_ball_point(queries, 4)):
        assert sorted(close["index"][close["query"] == query]) == (sorted(ids) or [-1])
    x, y = np.floor(queries.T).astype(int)
    same(region.sample(*on_map), np.pad(mask, 100)[y + 100, x + 100])


@given(masks(), connectivities)
def test_each_description_of_a_region_gives_it_back(mask, connectivity):
    region, shape = from_array(mask), mask.shape
    assert Region.from_chains(shape, region.chains(connectivity)) == region
    assert Region.from_blocks(shape, region.blocks()) == region
    assert Region.from_blocks(shape, region.blocks("white")) == ~region
    assert Region.from_squares(shape, region.medial_axis()) == region
    assert Region.from_pixels(shape, *np.nonzero(mask)[::-1]) == region
    assert region.refine(lambda *block: None).coarsen("all") == region


@given(masks(), st.sampled_from(["plain", "roped", "netted"]), st.data())
def test_the_pointer_tree_follows_edits_and_finds_the_same_neighbors(mask, links, data):
    tree = quadrel.PointerTree(from_array(mask), links=links)
    y, x = (data.draw(st.integers(0, side - 1)) for side in mask.shape)
    tree[y:, : x + 1] = mask[y:, : x + 1] = True
    tree[y, x] = mask[y, x] = False
    region = tree.to_region()
    same(region.to_numpy(), mask)
    assert [leaf.code for leaf in tree.leaves()] == region.blocks("all")["code"].tolist()
    for direction in ("N", "NE", "E", "SE", "S", "SW", "W", "NW"):
        found = [(n.code, n.color) for n in tree.leaf_at(x, y).touching_leaves(direction)]
        rows = region.neighbors(x, y, direction)
        assert found == list(zip(rows["code"], rows["color"], strict=True))


def test_nodes_have_samets_procedures():
    tree = quadrel.PointerTree(Region.from_codes("003 021 023 03X 122 21X 3XX"), border="black")
    leaf = tree.leaf_at(4, 3)
    assert (leaf.code, leaf.value, leaf.parent.code) == ("122", 1, "12X")
    assert (leaf.equal_neighbor("S"), leaf.at_least_neighbor("S").code) == (None, "3XX")
    assert leaf.corner_neighbor("SW").code == "21X"
    large = tree.root.child("SE")
    assert large.side_neighbor("N", "NW") == leaf
    assert large.is_aligned(leaf, "W") and not large.is_aligned(leaf, "E")
    assert repr(large.at_least_neighbor("E")) == "Node(border, value 1)"
    tree.split(large, [5, None, None, 5])
    assert (large.color, tree[7, 7], tree.to_labels().values.tolist()) == ("gray", 5, [1, 5])
    tree[:] = None
    with pytest.raises(ValueError, match="an edit has removed"):
        leaf.equal_neighbor("N")


def check_coco(mask):
    expected = pycocotools.mask.encode(np.asfortranarray(mask, "uint8"))
    region = from_array(mask)
    assert region.to_coco() == {"size": expected["size"], "counts": expected["counts"].decode()}
    assert pycocotools.mask.frPyObjects(region.to_coco(False), *mask.shape) == expected
    assert Region.from_coco(expected) == Region.from_coco(region.to_coco(False)) == region


@given(masks())
def test_coco_masks_are_pycocotools(mask):
    check_coco(mask)


def test_a_huge_coco_mask_needs_no_array():
    mask = {"size": [2**30, 2**30], "counts": [2**58, 2**59, 2**58]}
    region = Region.from_coco(mask)
    assert (region.area, region.to_coco(False)) == (2**59, mask)
    assert Region.from_coco(region.to_coco()) == region


@pytest.mark.filterwarnings("ignore:__array__ implementation:DeprecationWarning")
def test_the_real_coco_masks():
    count = 0
    for name in ("coco_instances_val2014_100.json", "coco_panoptic_detection_rle.json"):
        data = json.loads((corpus() / "real" / name).read_text())
        sizes = {image["id"]: (image["height"], image["width"]) for image in data["images"]}
        for item in data["annotations"]:
            stored = packed = item["segmentation"]
            if isinstance(stored, list) or isinstance(stored["counts"], list):
                packed = pycocotools.mask.frPyObjects(stored, *sizes[item["image_id"]])
            if isinstance(stored, list):
                stored = packed = pycocotools.mask.merge(packed)
            mask = pycocotools.mask.decode(packed) > 0
            assert Region.from_coco(stored) == from_array(mask)
            check_coco(mask)
            count += 1
    assert count == 889


def test_a_regions_background_is_sieved_too():
    mask = np.array([[1, 1, 1, 0, 0, 0], [1, 0, 1, 0, 1, 0], [1, 1, 1, 0, 0, 0]], bool)
    assert from_array(mask).sieve(2).to_numpy().tolist() == [[True] * 3 + [False] * 3] * 3


def test_everything_can_be_pickled_and_copied():
    region = Region.from_codes("03 1X")
    tree, polygons = quadrel.PointerTree(region, border="black"), region.polygonize()
    twin = copy.copy(tree)
    twin[0, 0] = True
    assert pickle.loads(pickle.dumps(tree)).to_region() == region != twin.to_region()
    assert pickle.loads(pickle.dumps(polygons))[:] == list(polygons)
    assert pickle.loads(pickle.dumps(quadrel.PointIndex([1, 5], 0))).nearest(4, 0)["index"] == [1]
    with pytest.raises(ValueError, match="of this tree"):
        tree.split(twin.root, [1, 2, 3, 4])


@given(masks())
def test_a_region_is_ones_and_zeros(mask):
    region = from_array(mask)
    assert region.to_labels() == from_array(mask.astype("uint8"))
    assert (region.select(0), region.select(1), region.select()) == (~region, region, region)
    for dtype in ("uint8", "float32"):
        same(region.to_numpy(dtype=dtype), mask.astype(dtype))
    assert bool(region) == bool(from_array(mask.astype("uint8"), 0)) == mask.any()
