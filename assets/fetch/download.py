"""Gets one file over HTTP, with retries and with bounds on time and size."""

import time
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import httpx
from tenacity import Retrying, retry_if_exception_type, stop_after_attempt, wait_exponential

from assets.common.problems import Refusal

ABSENT_STATUSES = (404, 410)
BUSY_STATUSES = (408, 429)
# After this many files in a row the server is taken to be down, so that a long range ends soon.
MAX_FAILURES_IN_A_ROW = 3


@dataclass(frozen=True)
class Limits:
    attempts: int = 4
    first_wait_seconds: float = 1
    silence_seconds: float = 30
    download_seconds: float = 600
    max_bytes: int = 256 * 2**20
    # The longest `Retry-After` that is sat out.
    patience_seconds: float = 120


class Unusable(Exception):
    """Why a file could not be had, or must not be saved."""


class _Passing(Exception):
    """A failure that another attempt may not meet."""


class Server:
    def __init__(self, client: httpx.Client, base_url: str, limits: Limits) -> None:
        try:
            url = httpx.URL(base_url)
        except httpx.InvalidURL as error:
            raise Refusal(f"{base_url!r} is not a web address: {error}") from error
        if url.scheme not in ("http", "https") or not url.host:
            raise Refusal(f"{base_url!r} is not a web address. Start it with http:// or https:// and a host.")
        self.client, self.base_url, self.limits = client, base_url.rstrip("/"), limits
        self.failures_in_a_row = 0
        # The server's `Retry-After` holds for every request, not only for the file that met it.
        self.quiet_until = 0.0

    @property
    def is_down(self) -> bool:
        return self.failures_in_a_row >= MAX_FAILURES_IN_A_ROW or self._seconds_to_wait() > self.limits.patience_seconds

    def _seconds_to_wait(self) -> float:
        return max(0, self.quiet_until - time.monotonic())

    def _sit_out_pause(self) -> None:
        seconds = self._seconds_to_wait()
        if seconds > self.limits.patience_seconds:
            raise Unusable(f"must wait: the server asks for {seconds:,.0f} seconds without requests; try again then")
        time.sleep(seconds)

    def get(self, path: str) -> bytes | None:
        """The file's bytes, or None where the server says that it has no such file."""
        retrying = Retrying(
            retry=retry_if_exception_type((_Passing, httpx.RequestError)),
            stop=stop_after_attempt(self.limits.attempts),
            wait=wait_exponential(self.limits.first_wait_seconds, max=30),
            reraise=True,
        )
        try:
            content = retrying(self._attempt, path)
        except (_Passing, httpx.RequestError) as error:
            self.failures_in_a_row += 1
            cause = str(error) or type(error).__name__
            raise Unusable(f"failed {self.limits.attempts} times ({cause}); try again later") from error
        self.failures_in_a_row = 0
        return content

    def _attempt(self, path: str) -> bytes | None:
        self._sit_out_pause()
        deadline = time.monotonic() + self.limits.download_seconds
        url = f"{self.base_url}/{path}"
        with self.client.stream("GET", url, timeout=self.limits.silence_seconds) as response:
            status = response.status_code
            if status in ABSENT_STATUSES:
                return None
            if response.is_server_error or status in BUSY_STATUSES:
                self.quiet_until = time.monotonic() + _seconds_asked_for(response.headers)
                raise _Passing(f"HTTP {status}")
            if status != httpx.codes.OK:
                raise Unusable(f"was refused by the server (HTTP {status}); check the base URL")
            content = bytearray()
            for chunk in response.iter_bytes():
                content += chunk
                if len(content) > self.limits.max_bytes:
                    raise Unusable(f"is larger than {self.limits.max_bytes:,} bytes")
                if time.monotonic() > deadline:
                    raise _Passing(f"not finished in {self.limits.download_seconds:g} seconds")
            return bytes(content)


def _seconds_asked_for(headers: httpx.Headers) -> float:
    """`Retry-After` is a number of seconds or a moment, and a moment is by the server's own clock."""
    text = headers.get("Retry-After", "").strip()
    if text.isdecimal():
        return float(text)
    then = _moment(text)
    return (then - (_moment(headers.get("Date", "")) or datetime.now(UTC))).total_seconds() if then else 0


def _moment(text: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
