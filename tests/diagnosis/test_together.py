"""Houses that are diagnosed together, against the same houses one by one."""

import pytest

from genkai import check, load_house
from genkai.common.resources import TEMPLATES_DIR
from genkai.design.tables import load_tables
from genkai.diagnosis.inputs import prepare
from genkai.diagnosis.run import diagnose_all


def test_each_house_gets_its_own_result(tmp_path):
    text = (TEMPLATES_DIR / "machiya.toml").read_text(encoding="utf-8")
    houses = [load_house(TEMPLATES_DIR / f"{name}.toml") for name in ("machiya", "minka", "townhouse", "farmhouse")]
    for height in (2400, 3300):
        (path := tmp_path / f"{height}.toml").write_text(text.replace("= 2870", f"= {height}"), encoding="utf-8")
        houses.append(load_house(path))
    houses.append(houses[0].model_copy(update={"site": houses[0].site.model_copy(update={"zone_factor": 0.7})}))
    together = list(diagnose_all([prepare(house, load_tables()) for house in houses]))
    assert len({result.margin for result in together}) == len(houses)
    for result, alone in zip(together, map(check, houses), strict=True):
        assert result.margin == pytest.approx(alone.margin, rel=1e-12)
        assert [item.text("en") for item in result.findings] == [item.text("en") for item in alone.findings]
        for name, direction in result.directions.items():
            assert direction.path.drifts == pytest.approx(alone.directions[name].path.drifts)


def test_a_repeated_row_is_read_anew_in_another_module_and_keeps_its_note(tmp_path):
    row = (
        '[[elements]]\nid = "{}"\ntype = "mud_wall"\nstorey = 1\ndirection = "X"\nthickness_mm = 60\nlength_mm = "{}"\n'
    )
    text = (TEMPLATES_DIR / "machiya.toml").read_text(encoding="utf-8")
    text = "\n".join(line for line in text.split("\n") if not line.startswith("module_mm"))
    for module in (910, 985, 985):
        rows = row.format("a", "2P") + row.format("b", "6尺")
        (path := tmp_path / "a.toml").write_text(f"module_mm = {module}\n{text}\n{rows}", encoding="utf-8")
        house = load_house(path)
        assert house.elements[-2].length_mm == 2 * module
        assert "old_unit" in {item.code for item in house.origin.notes}
