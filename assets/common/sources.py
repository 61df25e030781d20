"""Where a value came from, as one integer, so that millions of rows can each keep their file and line.

A column whose name ends in `source` holds file number × 10¹² + line × 1000 + the count of further rows that
were averaged with that one. File numbers are those of the run's, or the version's, list of inputs.
"""

from typing import NamedTuple

PER_FILE = 10**12
PER_LINE = 1000


class Source(NamedTuple):
    file_id: int
    line: int
    further_rows: int


def unpack(source: int) -> Source:
    file_id, rest = divmod(source, PER_FILE)
    return Source(file_id, *divmod(rest, PER_LINE))
