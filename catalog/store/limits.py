"""How far a build can go. Statements of completeness quote builds, so they read these too."""

MAX_N = 1000
# Below this, single-precision floats hold every integer that the census's kernel meets.
MAX_CENSUS = 2**44 - 1
DEFAULT_CENSUS = 1_000_000

DEFAULT_MAX_ROWS = 50_000_000
DEFAULT_MAX_CENSUS_ROWS = 1_000_000_000
