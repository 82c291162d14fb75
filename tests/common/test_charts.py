"""Sketches and their charts, read back from their pixels."""

import io
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

from genkai.common.output.chart import Chart, Scale
from genkai.common.output.pictures import Sketched, png_bytes, save_pictures
from genkai.common.output.sketch import Pen, Sketch


def pixels(sketch):
    """One to a point, from the bottom up."""
    return np.asarray(Image.open(io.BytesIO(png_bytes(sketch, 72))))[::-1]


@pytest.mark.parametrize(("y", "low", "high"), [(Scale(0, 8), 0.25, 0.5), (Scale(8, 0), 0.5, 0.75)])
def test_data_lie_where_the_scales_say(y, low, high):
    sketch = Sketch(400, 300)
    chart = Chart(sketch, (0, 0, 400, 300), Scale(-10, 10), y)
    chart.boxes([(0, 2, 99, 4)], Pen(fill="#FF0000"))
    rows, columns = np.nonzero((pixels(sketch) == (255, 0, 0)).all(axis=2))
    left, bottom, right, top = chart.box
    expected = (left + right) / 2, right, bottom + low * (top - bottom), bottom + high * (top - bottom)
    assert (columns.min(), columns.max(), rows.min(), rows.max()) == pytest.approx(expected, abs=1.5)


def test_cells_run_from_the_bottom_up():
    sketch = Sketch(20, 20)
    sketch.cells(np.array([[(255, 0, 0, 255)], [(0, 0, 255, 255)]], np.uint8), (0, 0, 20, 20))
    assert pixels(sketch)[[2, 17], 10].tolist() == [[255, 0, 0], [0, 0, 255]]


def test_ticks_are_round_and_inside():
    assert list(Scale(-0.3, 0.55).marks(4).values()) == ["−0.25", "0.00", "0.25", "0.50"]


def test_any_name_is_text_and_the_files_are_the_same_each_time(tmp_path):
    def draw():
        sketch = Sketch(200, 50)
        sketch.text("<b>--&$x$𠮷\x1b", (100, 25), tag=True)
        return sketch

    first, second = (save_pictures(tmp_path / name, {"a": Sketched(draw)}) for name in "12")
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in second]
    assert ElementTree.parse(first[1]).getroot().get("width") == "200pt"
