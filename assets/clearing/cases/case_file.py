"""What both case formats share: the greatest sizes, and refusals that name the file and line."""

import os
from dataclasses import dataclass
from pathlib import Path

from assets.common.problems import Refusal
from assets.reading.containers.decoding import as_utf8

MAX_BYTES = 64 * 1024**2
MAX_BUSES = 100_000
MAX_BRANCHES = 200_000
MAX_GENERATORS = 20_000
MAX_PERIODS = 168
MAX_UNIT_PERIODS = 250_000
MAX_POINTS = 100
MEMORY_VARIABLE, DEFAULT_MEMORY_MB = "NYSETTLE_SOLVE_MEMORY_MB", 2500
# The solver's tolerances mean nothing beside larger numbers.
LARGEST_NUMBER = 1e9
# Published curves are rounded, so that a flat one may seem to fall by a hair.
FALL_TOLERANCE_USD_PER_MWH = 1e-3


@dataclass(frozen=True)
class CaseFile:
    name: str
    text: str

    def refusal(self, line: int, message: str) -> Refusal:
        return Refusal(f"{self.name}, line {line}: {message}")


def most_bytes() -> int:
    text = os.environ.get(MEMORY_VARIABLE) or str(DEFAULT_MEMORY_MB)
    if not text.isdecimal():
        raise Refusal(f"${MEMORY_VARIABLE} is {text!r}. Give a whole number, such as {DEFAULT_MEMORY_MB}.")
    return int(text) * 10**6


def open_case(path: Path, name: str | None = None) -> CaseFile:
    name = name or str(path)
    if not path.is_file():
        raise Refusal(f"{name} is not a file.")
    if (size := path.stat().st_size) > MAX_BYTES:
        raise Refusal(f"{name} has {size:,} bytes, and the limit for a case is {MAX_BYTES:,}.")
    content = path.read_bytes()
    if content.startswith((b"\xff\xfe", b"\xfe\xff")):
        return CaseFile(name, content.decode("utf-16", errors="replace").replace("\r\n", "\n"))
    text = as_utf8(content, []).decode().replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    if "\0" in text:
        raise CaseFile(name, text).refusal(text.count("\n", 0, text.index("\0")) + 1, "it is not text, or is damaged.")
    return CaseFile(name, text)
