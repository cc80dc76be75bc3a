"""Bounds on the size of input, far above real use, so that a mistake is refused quickly."""

MAX_SECTION_BYTES = 5_000_000
MAX_TABLE_BYTES = 200_000_000
MAX_DXF_BYTES = 50_000_000
MAX_NESTING = 12
MAX_BARS = 10_000
MAX_VERTICES = 20_000
MAX_PARTS = 500  # regions, groups of bars, hoops, spirals, legs
MAX_DIVISIONS = 700  # fibers across a section, so about 500,000 in all
MAX_POINTS = 100_000
MAX_HISTORY = 1_000_000
MAX_QUANTITY_CHARACTERS = 60
MAX_CASES = 10_000_000
MAX_CHOICES = 200_000  # of a search
MAX_COMBINATIONS = 1_000_000  # of one section in a check to a code, which keeps all their steps
