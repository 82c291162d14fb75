"""A time-history second opinion (時刻歴応答解析). It stands beside the verdict and never changes it."""

DEFAULT_WAVES = 11
MAX_WAVES = 500
DEFAULT_SEED = 0
MAX_SEED = 10**15 - 1  # Excel keeps 15 digits, and the report must show the seed whole
MAX_RECORDS = 50
PROGRESS_TOTAL = 100
