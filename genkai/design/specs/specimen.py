"""The table that the evaluation of tests uses."""

from genkai.common.text import Label
from genkai.design.table import constants_table

TABLES = (constants_table("specimen", Label("試験の評価方法", "Evaluation of tests")),)
