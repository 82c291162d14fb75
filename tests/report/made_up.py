"""Made-up houses that between them use every element type and option, and tables of a user's own to go with them."""

from functools import cache

from genkai import load_house
from genkai.common.resources import TEMPLATES_DIR
from genkai.diagnosis.run import check
from tests.buildings import random_plan, written
from tests.houses import DRIFTS, box, diagnose, element, hanging_wall, house, wall

NAME = "=1+1 A&B &[Page] &G"
_HEAD = ",".join(f"R={drift}" for drift in DRIFTS)
TABLES = {
    "walls.csv": f"id,{_HEAD},source\nsmall_wall_2p,30,60,120,160,200,210,230,0,180,100,made-up test\n",
    "beam_joints.csv": f"joint,beam_depth_mm,{_HEAD}\nyatoi_komisen,150,0.2,0.4,0.8,1,1.3,1.5,1.8,2,2,1.9\n",
    "unit_frames.csv": "id,name,scales_with,base_length_mm,base_height_mm,drifts,shears_kn\n"
    "brace,brace,brace_cosine,910,2730,1/120; 1/60; 1/40,4; 6; 0\n",
}


def _load(id, storey, part, centre=(2000, 3000), **keys):
    return {"id": id, "storey": storey, "part": part, "centre_mm": list(centre), **keys}


def _ring(storey, count, **keys):
    sides = [("X", 0), ("X", 6000), ("Y", 0), ("Y", 4000)]
    return [wall(f"{storey}{axis}{at}", axis, storey=storey, position_mm=at, count=count, **keys) for axis, at in sides]


def every_type():
    small = {"position_mm": 3000, "line": "@x", "wall_height_mm": 900}
    curve = {"position_mm": 1500, "line": "=SUM(A1)!B2"}
    return box(
        wall("=1+1", position_mm=0, length_mm=910, factor=0.8, memo="https://example.com"),
        wall("short", position_mm=0, length_mm=500),
        wall("none", count=0),
        hanging_wall("own row", length_mm=1820, axial_kn=10, **small),
        hanging_wall("post", length_mm=1820, post=True, effective_columns=2, frame_height_mm=2500, **small),
        hanging_wall("crushed", column_width_mm=90, axial_kn=200, **small),
        hanging_wall("left out", factor=0, **small),
        element("nuki", "N", position_mm=0, thickness_mm=30, column_width_mm=130, count=6),
        element("long_tenon", "T", position_mm=0, count=4, frame_height_mm=2400),
        element("long_tenon", "T2", "Y", position_mm=0, ends=2),
        element("long_tenon", "T0", "Y", position_mm=0, tenon="short"),
        element("beam_joint", "B", position_mm=6000, joint="yatoi_komisen", beam_depth_mm=160, count=2),
        element("rocking_column", "R", "Y", position_mm=2000, column_width_mm=300, axial_kn=20),
        element("rocking_column", "slender", "Y", position_mm=2000, column_width_mm=120, axial_kn=20),
        element("curve", "C1", curve="<r>own</r>", **curve),
        element("curve", "C2", curve="damper", count=2, **curve),
        element("curve", "C3", curve="mud_panel", length_mm=910, faces=1, **curve),
        element("curve", "C4", curve="mud_panel", **curve),
        element("curve", "C5", curve="joint_dampers", frame_height_mm=2500, **curve),
        element("curve", "C6", curve="brace", length_mm=1820, **curve),
        name=NAME,
        memo="@x",
        base="stone",
        weight_kn=170,
        curves=[
            {
                "name": "<r>own</r>",
                "drifts": [0, "1/200", "1/100", "1/70"],
                "shears_kn": [0, 3, 5, 1],
                "source": "Test report 12",
            },
            {"name": "damper", "drifts": ["1/15"], "shears_kn": [3], "damping": 0.3, "estimated": True},
        ],
    )


def options_off():
    analysis = {"p_delta": False, "use_pq": False, "rocking_drift": "1/100", "friction": 0.1}
    rocking = element("rocking_column", "R", position_mm=3000, column_width_mm=300, axial_kn=20)
    answers = [{"code": "sliding", "reason": "The stones are wide."}]
    return box(rocking, site={"zone_factor": 1.0, "gs": [1.8]}, analysis=analysis, base="stone", answers=answers)


def three_storeys():
    snow = {"heavy_snow": True, "snow_depth_cm": 100, "snow_unit_weight_n_m2_cm": 30}
    return house(
        *_ring(1, 4),
        *_ring(2, 3),
        *_ring(3, 1),
        site={"zone_factor": 0.8, "gs": [1.5, 2.2, 1.7], "gs_periods_s": [0.4, 0.6, 0.9], **snow},
        storeys=[
            {"level": 1, "height_parts_mm": [2800, 3000], "main_part": 2},
            {"level": 2, "height_parts_mm": [2500, 2700]},
            {"level": 3, "height_mm": 2400},
        ],
        loads=[
            _load("roof", 3, "roof", spec="tile", area_m2=30, slope="4/10"),
            _load("steep", 3, "roof", unit_weight_n_m2=300, area_m2=2, slope="20/10"),
            _load("lawn", 2, "roof", (500, 500), spec="lawn", area_m2=5, thickness_mm=120),
            _load("shrubs", 1, "roof", spec="shrubs", area_m2=3, snow=False),
            _load("mud", 2, "wall", (3000, 100), spec="mud", area_m2=40, thickness_mm=60),
            _load("live", 2, "live", spec="dwelling", area_m2=24),
            _load("tank", 1, "floor", weight_kn=5),
        ],
    )


def zones():
    shared = {"A": 0.3, "B": 0.7}
    return house(
        *_ring(1, 2, zone=shared),
        *_ring(2, 1, zone="B"),
        hanging_wall(position_mm=0, zone=shared, axial_kn=5),
        element("long_tenon", "T", position_mm=0, zone=shared),
        base="stone",
        site={"zone_factor": 1.0, "soil_class": 1, "heavy_snow": True, "snow_depth_cm": 50}
        | {"snow_unit_weight_n_m2_cm": 30, "snow_guards": True},
        storeys=[{"level": 1, "height_mm": 2870}, {"level": 2, "height_mm": 2500, "centre_mm": [1000, 3000]}],
        zones=[{"id": "A", "heights_mm": [3200]}, {"id": "B"}],
        loads=[
            _load("R1", 1, "roof", unit_weight_n_m2=900, area_m2=20, zone=shared),
            _load("R2", 2, "roof", weight_kn=40, zone="B"),
            _load("W", 1, "wall", weight_kn=30, zone=shared),
        ],
    )


def typed_zones():
    return house(*_ring(1, 2, zone={"A": 0.5, "B": 0.5}), zones=[{"id": name, "weights_kn": [30]} for name in "AB"])


def collapsing():
    """P-Δ takes all its strength before the limit."""
    brittle = [element("curve", f"{axis}{at}", axis, curve="c", position_mm=at) for axis in "XY" for at in (0, 5000)]
    curves = [{"name": "c", "drifts": ["1/120", "1/60"], "shears_kn": [4, 1]}]
    return house(
        *brittle, weight_kn=200, curves=curves, site={"zone_factor": 1.0, "soil_class": 3}, zones=[{"id": "all"}]
    )


def no_strength():
    storeys = [{"level": level, "height_mm": 2800, "weight_kn": 50, "centre_mm": [2000, 3000]} for level in (1, 2)]
    upper = wall("up", "Y", storey=2, position_mm=0)
    return house(*_ring(1, 2), upper, hanging_wall(position_mm=0), storeys=storeys, base="stone")


def no_positions():
    content = house(wall("X"), wall("Y", "Y"), storeys=[{"level": 1, "height_mm": 2870, "weight_kn": 20}], name="")
    del content["base"]
    return content


def windows(**tables):
    """Pairs, through-columns and decay on a twisting plan, whose edge lies beyond its lines."""
    pair = {"length_mm": 910, "column_width_mm": 150, "column_depth_mm": 180, "position_mm": 6000, "bay": "a"}
    storeys = [{"level": level, "height_mm": 2800, "weight_kn": 45, "centre_mm": [2400, 3600]} for level in (1, 2)]
    return house(
        *_ring(1, 2),
        *_ring(2, 2, decay="partial"),
        hanging_wall("T", wall_height_mm=1300, axial_kn=10, through=True, **pair),
        hanging_wall("K", wall_height_mm=1100, axial_kn=10, decay="partial", **pair),
        hanging_wall("U", "Y", storey=2, position_mm=0, through=True, wall_height_mm=900, length_mm=1820),
        hanging_wall("uncounted", position_mm=0),
        hanging_wall("rotten", position_mm=0, length_mm=1820, decay="severe"),
        storeys=storeys,
        site={"zone_factor": 1.0, "soil_class": 2, "gs": [1.1, 1.6], "gs_periods_s": [0.3, 1.5]},
        analysis={"min_wall_length_p": 1, **tables},
    )


def book_of_2019():
    return windows(mud_model="2019")


def posts():
    """A building, with lintels, low frames and through-columns."""
    content = written(random_plan(7))
    content["fills"][-1]["frame_height_mm"] = 2400
    corners = ["X1-Y1", "X1-Y2"]
    content["columns"] = [{"storey": 1, "at": corners, "through": True, "net_section": 0.6, "width_mm": 150}]
    return content


def stormy():
    """A building in wind and deep snow, with a thatched hip and decayed columns."""
    content = written(random_plan(5))
    snow = {"snow_depth_cm": 150, "heavy_snow": True, "snow_unit_weight_n_m2_cm": 30}
    content["site"] |= snow | {"wind_speed_m_s": 46, "terrain": 2}
    content["building"] |= {"column_mm": 105, "rail_mm": 15, "ground_mm": 800}
    content["roofs"][0] |= {"shape": "hip", "slope": "12/10", "specs": ["thatch"], "thickness_mm": 500}
    return content


HOUSES = (
    stormy,
    windows,
    book_of_2019,
    posts,
    every_type,
    options_off,
    three_storeys,
    zones,
    typed_zones,
    collapsing,
    no_strength,
    no_positions,
)


@cache
def example(name):
    return check(load_house(TEMPLATES_DIR / f"{name}.toml"))


def made_up(build, folder):
    """The diagnosis of one of HOUSES. The user's tables are written into ``folder``."""
    (folder / "tables").mkdir(exist_ok=True)
    for name, text in TABLES.items():
        (folder / "tables" / name).write_text(text, encoding="utf-8")
    return diagnose(build(), folder / "tables" if build is every_type else None)
