"""The table of the time history's assumptions."""

from genkai.common.text import Label
from genkai.design.table import constants_table

TABLES = (constants_table("history", Label("時刻歴応答解析の仮定", "Assumptions of the time history")),)
