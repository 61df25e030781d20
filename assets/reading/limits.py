"""Sizes past which a file is refused unread. A whole market's year is 160 million rows in 7 GB of CSV."""

GIB = 1024**3
MIB = 1024**2

MAX_FILE_BYTES = 64 * GIB
MAX_UNZIPPED_BYTES = 64 * GIB
MAX_ROWS = 1_000_000_000
MAX_LINE_BYTES = MIB
MAX_COLUMNS = 2_000
MAX_ID_CHARACTERS = 200

# Workbooks, JSON and XML cannot be read a piece at a time, so their limits are those of memory.
MAX_WORKBOOK_UNZIPPED_BYTES = 2 * GIB
MAX_SHEET_CELLS = 50_000_000
# A sheet is held as a full rectangle, so a large one may not be nearly empty.
MAX_SPARSE_SHEET_CELLS = 5_000_000
MAX_JSON_BYTES = 512 * MIB
MAX_LAYOUTS_BYTES = MIB


def size_text(size_bytes: int) -> str:
    return f"{size_bytes / GIB:,.1f} GiB" if size_bytes >= GIB else f"{size_bytes / MIB:,.1f} MiB"
