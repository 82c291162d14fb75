"""Whether the verdict survives what the survey could not know: named cases, and seeded sampling."""

DEFAULT_SAMPLES = 10_000
MAX_SAMPLES = 1_000_000
DEFAULT_SEED = 0
MAX_SEED = 10**15 - 1  # Excel keeps 15 digits, and the report must show the seed whole
