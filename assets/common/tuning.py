"""Settings of the whole process that make a large run faster. None changes a result."""

import ctypes
import gc
import os
import platform
import sys

# Taking freed memory from the system again is slow, so it is kept until we release it.
# With one arena, and large blocks split for small needs, that adds little to the peak.
JEMALLOC = "dirty_decay_ms:-1,muzzy_decay_ms:0,oversize_threshold:0,narenas:1,lg_extent_max_active_fit:64"
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3  # From glibc's malloc.h.


def tune_process() -> None:
    """DuckDB reads its part as it loads. A program that has loaded it already is not ours to tune."""
    if "duckdb" in sys.modules:
        return
    collect_garbage_seldom()
    os.environ.setdefault("DUCKDB_JE_MALLOC_CONF", JEMALLOC)
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(M_TRIM_THRESHOLD, 128 << 20)
        libc.mallopt(M_MMAP_THRESHOLD, 32 << 20)


def collect_garbage_seldom() -> None:
    """Dagster and dbt make a million lasting objects, which Python would otherwise search after every 700 new ones."""
    gc.set_threshold(1_000_000, 50, 50)
