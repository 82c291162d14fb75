"""Underlays: each kind of file, its refusal, and its place."""

import io
import struct
import zlib
from xml.etree import ElementTree

import ezdxf
import ezjww
import pytest
from PIL import Image
from playwright.sync_api import expect

from genkai import InputError, load_house
from genkai.app import cad
from genkai.app.underlays import MAX_MB, placement, read_picture
from genkai.common.errors import CellError
from tests.buildings import building, ring

# A made-up sheet at 1/50: two lines each way, which cross at the corners of a 5460 × 3640 house.
LINES = [((x, -10), (x, 90)) for x in (20, 129.2)] + [((0, y), (150, y)) for y in (5, 77.8)]


@pytest.fixture
def jww(tmp_path):
    drawing = ezjww.new()
    for start, end in LINES:
        drawing.modelspace().add_line(start, end)
    drawing.modelspace().add_text("座敷 <b>&", (60, 40), (80, 40))
    (tmp_path / "source").mkdir()
    drawing.saveas(path := tmp_path / "source" / "平面図.jww")
    return path


def dxf(version="R2010", binary=False):
    document = ezdxf.new(version)
    document.encoding = "cp932"
    document.layers.add("hidden").off()
    space, block = document.modelspace(), document.blocks.new("grid")
    for start, end in LINES:
        block.add_line(start, end)
    space.add_blockref("grid", (0, 0))
    space.add_circle((60, 40), 10)
    space.add_line((0, 0), (9000, 9000), dxfattribs={"layer": "hidden"})
    space.add_text("座敷 <b>&")
    document.write(out := io.BytesIO() if binary else io.StringIO(), "bin" if binary else "asc")
    return out.getvalue() if binary else document.encode(out.getvalue())


def image(kind, **options):
    Image.new("RGB", (300, 200), "white").save(out := io.BytesIO(), kind, **options)
    return out.getvalue()


def words(svg):
    return [text.text for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_a_jww_drawing_keeps_its_words_and_snaps_to_its_crossings(jww):
    picture = read_picture(jww.name, jww.read_bytes())
    assert words(picture.content) == ["座敷 <b>&"] and picture.bounds == pytest.approx((-3, -13, 153, 93))
    assert picture.snapped((128.5, 78.4), 2) == pytest.approx((129.2, 77.8))
    assert picture.snapped((70, 6), 2) == (70, 6)


@pytest.mark.parametrize("options", [("R2010",), ("R12",), ("R2010", True)], ids=str)
def test_a_dxf_shows_its_blocks_and_not_its_hidden_layers(options):
    svg, bounds, segments = cad.read_cad(dxf(*options), ".dxf")
    assert words(svg) == ["座敷 <b>&"] and bounds == pytest.approx((-3, -13, 153, 93))
    assert len(segments) > len(LINES) + 12


@pytest.mark.parametrize("encoding", ["cp932", "utf-8", "utf-8-sig"])
def test_a_dxf_with_no_header_is_read(encoding):
    tags = "0 SECTION 2 ENTITIES 0 LINE 8 0 10 0 20 0 11 9 21 9 0 TEXT 8 0 10 0 20 0 40 1 1 土間 0 ENDSEC 0 EOF "
    assert words(cad.read_cad(tags.replace(" ", " \r\n").encode(encoding), ".dxf")[0]) == ["土間"]


def test_too_many_shapes_are_refused(monkeypatch):
    monkeypatch.setattr(cad, "MAX_ENTITIES", 3)
    with pytest.raises(CellError, match="3"):
        cad.read_cad(dxf(), ".dxf")


def test_a_pdf_gives_the_page_that_is_asked_for_and_a_photo_stands_upright():
    pages = image("PDF", save_all=True, append_images=[Image.new("RGB", (100, 400))])
    second = read_picture("a.PDF", pages, 2)
    assert (second.bounds, second.pages) == ((0, 0, 100, 400), 2)
    (turned := Image.Exif())[0x0112] = 6
    assert read_picture("a.jpg", image("JPEG", exif=turned)).bounds == (0, 0, 200, 300)


def huge_png():
    header = b"IHDR" + struct.pack(">IIBBBBB", 60_000, 60_000, 8, 2, 0, 0, 0)
    return image("PNG")[:12] + header + struct.pack(">I", zlib.crc32(header)) + image("PNG")[33:]


@pytest.mark.parametrize(
    ("name", "content", "code"),
    [
        ("a.jww", lambda jww: jww[:-60], "damaged"),
        ("a.jww", lambda jww: image("PNG"), "damaged"),
        ("a.dxf", lambda jww: dxf()[:9000], "damaged"),
        ("a.pdf", lambda jww: b"%PDF-1.4", "damaged"),
        ("a.png", lambda jww: image("PNG")[:200], "damaged"),
        ("a.png", lambda jww: huge_png(), "too_many_pixels"),
        ("a.png", lambda jww: bytes(MAX_MB * 2**20 + 1), "too_large"),
        ("a.dwg", lambda jww: jww, "suffix"),
    ],
)
def test_a_bad_drawing_is_refused_by_name(jww, name, content, code):
    with pytest.raises(InputError, match=name) as raised:
        read_picture(name, content(jww.read_bytes()))
    assert raised.value.problems[0].code == f"drawing_{code}"


def test_an_underlay_is_placed_by_two_points_and_remembered(visit, toml_file, jww):
    user = visit(path := toml_file(building(*ring())), "--lang", "en")
    page, margin = user.page, user.margin

    def choose(file):
        with page.expect_file_chooser() as chooser:
            user.press("choose_drawing")
        chooser.value.set_files(file)

    def shown_at(x, y):
        """Where the page shows a point of the sheet, in the building's mm."""
        script = """([u, v]) => {
            const at = new DOMPoint(u, v).matrixTransform(document.querySelector('image').transform.baseVal[0].matrix);
            return [at.x, -at.y] }"""
        return page.evaluate(script, [1000 * (x + 3) / 156, 1000 * (93 - y) / 106])

    user.press("tool_trace")
    choose({"name": "broken.pdf", "mimeType": "application/pdf", "buffer": b"%PDF"})
    expect(page.locator(".q-notification")).to_contain_text("broken.pdf: The drawing cannot be read")
    assert user.margin == margin
    choose(jww)
    expect(page.locator(".step.is-on")).to_contain_text("①")
    for own, there in (((20, 5), (5460, 3640)), ((129.2, 77.8), (0, 0))):  # upside down
        user.drag(shown_at(*own))
        user.drag(there)
    user.press("save")
    expect(page.locator(".header .state")).to_have_text(path.name)
    assert placement(*load_house(path).underlays) == pytest.approx((-50, 6460 + 3890j))

    user = visit(path)
    page = user.page
    expect(page.locator(".board image")).to_be_attached()
    assert shown_at(129.2, 5) == pytest.approx([0, 3640], abs=0.1)
    address = user.server.origin + page.locator(".board image").get_attribute("href")
    assert words(page.request.get(address).body()) == ["座敷 <b>&"]
