"""Made-up buildings that are hard to draw, as the dicts that a TOML file would hold."""

from genkai import load_house
from genkai.common.resources import TEMPLATES_DIR


def example(name):
    return load_house(TEMPLATES_DIR / f"{name}.toml")


def building(x_mm, y_mm, heights=(2900,), grid=(), **tables):
    return {
        "format": 1,
        "name": "made up",
        "base": "sill",
        "site": {"zone_factor": 1.0, "soil_class": 2},
        "storeys": [{"level": index + 1, "height_mm": height} for index, height in enumerate(heights)],
        "building": {"x_mm": x_mm, "y_mm": y_mm, "column_mm": 120, "mud_mm": 60, "rail_mm": 24, **dict(grid)},
    } | tables


def bays(storey, line, stops, fills="mud"):
    return {"storey": storey, "line": line, "stops": stops.split(), "fills": fills.split()}


def roof(storey, corners, shape="gable", **keys):
    usual = {"slope": "5/10", "specs": ["tile"]} | ({} if shape == "pent" else {"eaves_mm": 600})
    return {"storey": storey, "corners": corners.split(), "shape": shape} | usual | keys


def floor(storey, corners):
    return {"storey": storey, "corners": corners.split(), "specs": ["tatami", "dwelling"]}


def hut(shape="gable", **tables):
    """7280 by 3640, with its ridge along X."""
    walls = [bays(1, line, "X1 X2 X3") for line in ("Y1", "Y3")] + [bays(1, f"X{n}", "Y1 Y2 Y3") for n in (1, 2, 3)]
    content = {"bays": walls, "roofs": [roof(1, "X1-Y1 X3-Y3", shape, ridge="X")]} | tables
    return building([0, 3640, 7280], [0, 1820, 3640], **content)


def every_kind():
    """An L of three storeys, with いろは from the right, stops off the grid, and every kind of bay."""
    joint = "小根ほぞ鼻栓打ち"
    return building(
        [9100, 7280, 5460, 3640, 1820, 0],
        [0, 1820, 3640, 5460, 7280],
        (3000, 2700, 2400),
        {"x_names": list("いろはにほへ"), "y_names": list("一二三四五"), "ground_mm": 450},
        curves=[{"name": "試験体 <A> & $1$", "drifts": ["1/120", "1/10"], "shears_kn": [4, 6]}],
        fills=[
            {"id": "垂", "hanging_mm": 900, "post": True},
            {"id": "腰", "waist_mm": 800},
            {"id": "窓", "hanging_mm": 600, "waist_mm": 800},
            {"id": "欄間", "hanging_mm": 800, "transom": True},
            {"id": "貫", "rails": 3},
            {"id": "差", "hanging_mm": 900, "lintel": joint, "lintel_mm": 270, "tie": joint, "tie_mm": 180},
            {"id": "足", "tie": joint, "tie_mm": 150},
            {"id": "朽", "wall": "mud", "decay": "severe", "mud_mm": 40, "factor": 0.5},
            {"id": "板", "wall": "board_wall", "unit_weight_n_m2": 200},
            {"id": "試", "wall": "試験体 <A> & $1$", "unit_weight_n_m2": 200, "decay": "partial"},
            {"id": "低", "wall": "mud", "frame_height_mm": 2300},
        ],
        bays=[
            bays(1, "一", "い ろ は に ほ へ", "mud 垂 差 腰 板"),
            bays(1, "三", "い ろ は に ほ へ", "朽 欄間 open 貫 試"),
            bays(1, "五", "に ほ ほ-455 へ", "窓 mud_panel mud"),
            bays(1, "い", "一 二 三", "低"),
            bays(1, "に", "一 二 三 四 五", "足 light mud 窓"),
            bays(1, "へ", "一 二 二+300 三 四 五", "mud open 差 mud mud"),
            bays(1, "ほ+910", "三 四", "mud"),
            bays([2, 3], "一", "ろ は に ほ へ", "mud 窓 窓 mud"),
            bays([2, 3], "三", "ろ は に ほ へ", "mud 板 垂 mud"),
            bays([2, 3], "ろ", "一 二 三"),
            bays([2, 3], "へ", "一 二 三"),
        ],
        columns=[
            {"storey": [1, 2, 3], "at": ["へ一", "ろ三"], "width_mm": 150, "depth_mm": 210, "through": True},
            {"storey": 1, "at": ["ほ二"], "width_mm": 240, "base": "stone", "decay": "severe"},
        ],
        floors=[floor(2, "ろ一 へ一 へ二 ほ二 ほ三 ろ三"), floor(3, "ろ一 へ三"), floor(4, "に一 へ三")],
        roofs=[
            roof(3, "ろ一 へ三", "hip"),
            roof(1, "に三 へ五", ridge="Y"),
            roof(1, "い一 ろ三", "shed", ridge="Y", slope="3/10"),
        ],
    )


def temple(count=20, pitch=1820):
    xs, ys = ([f"{axis}{n + 1}" for n in range(count)] for axis in "XY")
    lines = [(line, stops) for own, stops in ((xs, ys), (ys, xs)) for line in (*own[:-1:3], own[-1])]
    return building(
        [pitch * n for n in range(count)],
        [pitch * n for n in range(count)],
        (5400,),
        {"column_mm": 360},
        base="stone",
        fills=[{"id": "貫", "rails": 3, "hanging_mm": 1200}],
        bays=[
            bays(1, line, " ".join(stops), "mud" if line[1:] in ("1", str(count)) else "貫") for line, stops in lines
        ],
        roofs=[roof(1, f"X1-Y1 {xs[-1]}-{ys[-1]}", "hip_gable", eaves_mm=2400)],
    )


def long_names():
    xs, ys = [f"母屋の東側の通り芯その{n}" for n in (1, 2, 3, 4)], ["南縁側", "<b>&", "North_passage_line"]
    corner, far = f"{xs[0]}-{ys[0]}", f"{xs[3]}-{ys[2]}"
    return building(
        [0, 303, 3640, 7280],
        [0, 1820, 3640],
        grid={"x_names": xs, "y_names": ys},
        name="とても長い名前の建物 <script> " * 8,
        bays=[*(bays(1, y, " ".join(xs)) for y in ys[::2]), *(bays(1, x, " ".join(ys)) for x in xs[::3])],
        roofs=[roof(1, f"{corner} {far}", "shed", high=ys[2], slope="2/10")],
        zones=[
            {"id": "西の棟", "corners": [corner, f"{xs[2]}-{ys[2]}"]},
            {"id": "東の棟", "corners": [f"{xs[2]}-{ys[0]}", far]},
        ],
    )
