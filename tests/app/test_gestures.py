"""Whatever is clicked, the house can still be drawn, kept and undone."""

import random
from contextlib import suppress

import pytest

from genkai import InputError, check, load_house, load_tables
from genkai.app.editor import Editor
from genkai.app.gestures import Gesture, delete, perform
from genkai.app.scene import scene_of
from genkai.app.tools import TOOLS
from genkai.app.workspace import open_unsaved
from genkai.building.editing.storeys import copy_storey
from genkai.common.files.writer import toml_text
from genkai.common.resources import TEMPLATES_DIR
from genkai.drawing.elevation import lines_with_bays


def editing(name):
    tables = load_tables()
    return Editor(tables, "en", open_unsaved(load_house(TEMPLATES_DIR / f"{name}.toml"), tables))


def do(editor, tool, start, end=None, **keys):
    editor.pick_tool(tool)
    scene = scene_of(editor.shown, editor.view.storey, editor.view.line, "en")
    perform(editor, Gesture(start, end or start, **keys), scene.targets, scene.bubbles)


def at_random(editor, rng):
    lines = [sorted(own.values()) for own in editor.plan.grid.lines]
    start, end = (tuple(rng.choice(own) + rng.choice([0, 0, 0, 455, -910]) for own in lines) for _ in "ab")
    end = rng.choice([end, (start[0], end[1]), (end[0], start[1]), start])
    editor.show_storey(rng.randint(1, len(editor.house.storeys)))
    tool, axis = rng.choice([*sorted(TOOLS.keys() - {"trace"}), "copy"]), rng.randint(0, 1)
    if tool == "copy":
        editor.edit(copy_storey(editor.house, editor.view.storey, editor.view.storey % 3 + 1))
        return
    do(editor, tool, start, end, shift=rng.random() < 0.2, line=rng.choice([None, (axis, rng.choice(lines[axis]))]))
    if rng.random() < 0.3:
        delete(editor)


@pytest.mark.parametrize("seed", range(2))
def test_random_gestures(seed):
    editor, rng = editing(("townhouse", "farmhouse")[seed % 2]), random.Random(seed)
    work, first = editor.work, editor.work.text
    for _ in range(20):
        with suppress(InputError):
            at_random(editor, rng)
        assert "internal_error" not in [item.code for item in work.outcome.problems]
        for line in rng.sample(lines := lines_with_bays(editor.plan), min(1, len(lines))):
            assert scene_of(editor.shown, 1, line, "ja").targets
        if work.is_dirty:
            assert toml_text(kept := work.draft.house()) == work.text
            assert work.outcome.problems or check(kept).margin == work.outcome.diagnosis.margin
    assert len(work.past) > 5
    while work.past:
        editor.step(back=True)
    assert work.text == first and not work.draft.file.exists()


def test_a_click_takes_a_column_before_a_bay_and_then_each_surface_in_turn():
    editor, picked = editing("townhouse"), []
    editor.show_storey(2)
    for point in ((0, 1970), (0, 2500), (3000, 1000), (3000, 1000), (-2000, 0)):
        do(editor, "select", point)
        picked += editor.view.selection
    assert picked == ["2F/X1-Y2", "2F/X1/Y2-Y3", "2F/floor/X1-Y1~X4-Y7", "2F/roof/X1-Y1~X4-Y7"]


def test_a_box_round_a_wall_erases_no_wall_beside_it_and_a_miss_erases_nothing():
    editor = editing("townhouse")
    before = set(editor.plan.parts)
    do(editor, "erase", (3000, 3000))
    do(editor, "erase", (3700, 5700), (6100, 6100))
    assert before - set(editor.plan.parts) == {"1F/Y4/X3-X4", "1F/X3-Y4"}


def test_a_bubble_opens_its_elevation():
    editor = editing("farmhouse")
    do(editor, "select", scene_of(editor.shown, 1, None, "en").bubbles["は"])
    assert editor.view.line == "は"
