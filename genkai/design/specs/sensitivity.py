"""The table of the sensitivity study's assumptions."""

from genkai.common.text import Label
from genkai.design.table import constants_table

TABLES = (constants_table("sensitivity", Label("感度解析の仮定", "Assumptions of the sensitivity study")),)
