"""A year of five-minute series, small enough for a page. `series.js` reads them."""

import base64
import gzip

import numpy as np

from assets.reports.backtest.result import Series

# Where a series' ends begin among the numbers, where its values begin, how many it has, and their decimal places.
Place = tuple[int, int, int, int]


class Pack:
    """Holds equal runs of numbers once: most series share their ends, and sets of bids their prices."""

    def __init__(self) -> None:
        self._starts: dict[bytes, int] = {}
        self._count = 0

    def add(self, series: Series | None, places: int) -> Place | None:
        if series is None:
            return None
        return self._start(series.ends), self._start(series.values * 10**places), len(series.ends), places

    def text(self) -> str:
        """Every number's first byte, then every second one, and so on. Most of those runs are all zeros."""
        planes = np.frombuffer(b"".join(self._starts), np.uint8).reshape(-1, 8).T
        return base64.b64encode(gzip.compress(planes.tobytes(), compresslevel=3, mtime=0)).decode()

    def _start(self, numbers: np.ndarray) -> int:
        # Whole numbers, but held as floats, which cannot overflow and can be missing.
        key = np.rint(numbers, dtype="<f8").tobytes()
        if key not in self._starts:
            self._starts[key] = self._count
            self._count += len(numbers)
        return self._starts[key]
