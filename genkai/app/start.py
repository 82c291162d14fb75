"""The first page: a new building, an example, a file, or work that was never saved."""

import time
from typing import Annotated, Any

from genkai.app.drafts import Draft, all_drafts
from genkai.app.files import open_house
from genkai.app.forms import Form, asked, defaults
from genkai.app.screen import Screen, box, text
from genkai.app.tools import TOOLS
from genkai.app.workspace import open_draft, open_unsaved
from genkai.building.editing.rows import Keys, read_record, set_settings, typed
from genkai.building.editing.starting import start_building
from genkai.common.errors import InputError
from genkai.common.files.kinds import Choice, Number
from genkai.common.files.schema import Record, columns_of
from genkai.common.resources import TEMPLATES_DIR
from genkai.common.text import printable
from genkai.house.columns import HEIGHT, MAX_STOREYS
from genkai.house.conditions import Site
from genkai.house.grid import Building
from genkai.house.model import House, load_house
from genkai.house.surfaces import RoofRow

EXAMPLES = ("townhouse", "farmhouse", "machiya", "minka")
_LENGTH = Number("mm", 600, 100_000)
_STOREYS = Choice({count: (str(count),) for count in range(1, MAX_STOREYS + 1)})
_MOST_DRAFTS = 20


class _Size(Record):
    width_mm: Annotated[float, asked(_LENGTH, "ask_width")]
    depth_mm: Annotated[float, asked(_LENGTH, "ask_depth")]
    pitch_mm: Annotated[float, asked(_LENGTH, "ask_pitch")]
    storeys: Annotated[int, asked(_STOREYS, "ask_storeys")]
    ground_height_mm: Annotated[float, asked(HEIGHT, "ask_ground_height")]
    upper_height_mm: Annotated[float, asked(HEIGHT, "ask_upper_height")]


# By the section that takes each answer, with where the form starts. The soil has no usual value to offer.
_QUESTIONS: dict[str, tuple[type[Any], dict[str, Any]]] = {
    "": (House, {"name": None, "module_mm": 910, "base": "sill"}),
    "size": (
        _Size,
        {"width_mm": "8P", "depth_mm": "8P", "pitch_mm": "2P", "storeys": 2}
        | {"ground_height_mm": 2900, "upper_height_mm": 2500},
    ),
    "building": (Building, {"column_mm": 120, "mud_mm": 60, "tenon": "short"}),
    "roof": (RoofRow, {key: TOOLS["roof"].first[key] for key in ("shape", "slope", "eaves_mm", "specs")}),
    "site": (Site, {"zone_factor": 1.0, "soil_class": None, "wind_speed_m_s": None}),
}


def show_start(screen: Screen) -> None:
    """The open house is a blank: one of no file, or a user's form that has yet to be filled in."""
    with box("start"):
        with box("start-side"):
            text("genkai", "brand")
            text(screen.say("motto"), "motto")
            screen.button("open", screen.action(open_house, screen), "folder_open", "unelevated").classes("full")
            screen.panel("stack", all_drafts, lambda: _drafts(screen))
            text(screen.say("examples"), "caption")
            for name in EXAMPLES:
                with box("card", screen.action(_open_example, screen, name)).props(f"data-example={name}"):
                    text(screen.say(f"example_{name}"), "strong")
                    text(screen.say(f"example_{name}_help"), "help")
        with box("start-main"):
            _questions(screen)


def _open_example(screen: Screen, name: str) -> None:
    screen.editor.open(open_unsaved(load_house(TEMPLATES_DIR / f"{name}.toml"), screen.editor.tables))


def _drafts(screen: Screen) -> None:
    editor = screen.editor

    def discard(draft: Draft, title: str) -> None:
        with screen.dialog(screen.say("discard")) as dialog:
            text(screen.say("discard_help", name=title), "sheet-body")
            with box("sheet-foot"):
                screen.button("cancel", dialog.close, look="flat")
                screen.button("discard", screen.actions(draft.discard, dialog.close), look="unelevated")

    if drafts := list(all_drafts().items())[:_MOST_DRAFTS]:
        text(screen.say("drafts"), "caption")
    for draft, about in drafts:
        title = printable(about.name) or screen.say("untitled")
        with box("bar"):
            with box("card is-draft grow", screen.action(lambda it: editor.open(open_draft(it, editor.tables)), draft)):
                text(title, "strong")
                when = time.strftime("%Y-%m-%d %H:%M", time.localtime(draft.file.stat().st_mtime))
                text(f"{when}  {printable(about.path)}", "help")
            screen.button("discard", screen.action(discard, draft, title), "delete", "icon")


def _questions(screen: Screen) -> None:
    editor, house = screen.editor, screen.editor.house
    answers, forms = dict[str, dict[str, Any]](), dict[str, Form]()

    def create() -> None:
        house, section = editor.house, ""
        try:
            for section in ("", "building", "site"):
                house = set_settings(house, section, answers[section])
            size = read_record(house, _Size, answers[section := "size"])
            heights = [size.ground_height_mm, *[size.upper_height_mm] * (size.storeys - 1)]
            roof: Keys = answers[section := "roof"] if answers["roof"]["shape"] else {}
            sides = size.width_mm, size.depth_mm
            editor.edit(start_building(house, sides, size.pitch_mm, heights, TOOLS["floor"].first, roof))
        except InputError as error:
            forms[section].refuse(error)
            return
        editor.pick_tool("wall")
        editor.view.is_new = True

    with box("bar"):
        text(screen.say("new_building"), "heading grow")
        text(printable(str(editor.work.path or "")), "help")
    for section, (model, usual) in _QUESTIONS.items():
        stated = typed(getattr(house, section)) if section in House.sections() else {} if section else typed(house)
        answers[section] = own = {key: stated.get(key, value) for key, value in usual.items()}
        with box("question").props(f"data-form={section or 'general'}"):
            with box():
                text(screen.say(f"ask_{section or 'general'}"), "caption")
                text(screen.say(f"ask_{section or 'general'}_help"), "help")
            with box():
                columns = {key: columns_of(model)[key] for key in usual}
                forms[section] = Form(screen, columns, own.copy, own.update, defaults(model))
    with box("sheet-foot"):
        screen.button("create", screen.action(create), "draw", "unelevated")
