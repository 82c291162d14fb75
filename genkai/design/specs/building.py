"""The assumptions by which a building is weighed."""

from genkai.common.text import Label
from genkai.design.table import constants_table

TABLES = (
    constants_table("building_rules", Label("建物から重量を求めるときの仮定", "Assumptions in weighing a building")),
)
