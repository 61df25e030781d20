"""Turns a text file of any usual encoding and line ending into UTF-8, a bounded piece at a time."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path

import assets.reading.limits as limits
from assets.reading.results import Unreadable

PIECE_BYTES = 32 * limits.MIB
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DOS_END_OF_FILE = b"\x1a"


def utf8_pieces(path: Path, warnings: list[str]) -> Iterator[bytes]:
    """Each piece holds whole rows. Only the last may lack its line break."""
    rest = b""
    for block, is_last in _blocks(path):
        if b"\0" in block:
            raise Unreadable("It holds zero bytes, so it is not text, or was cut off while being copied.")
        text = rest + block
        end = len(text) if is_last else end_of_last_row(text)
        piece, rest = text[:end], text[end:]
        if len(rest) > limits.MAX_LINE_BYTES:
            raise Unreadable(f"A line is longer than the limit of {limits.size_text(limits.MAX_LINE_BYTES)}.")
        if piece := piece.removesuffix(DOS_END_OF_FILE):
            yield piece if piece.isascii() else as_utf8(piece, warnings)


def ends_abruptly(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 16))
        return not file.read().rstrip(b"\0 \t" + DOS_END_OF_FILE).endswith((b"\n", b"\r"))


def _blocks(path: Path) -> Iterator[tuple[bytes, bool]]:
    with path.open("rb") as file:
        size = path.stat().st_size
        encoding = _wide_encoding(file.read(256))
        decoder = codecs.getincrementaldecoder(encoding)() if encoding else None
        file.seek(0)
        breaks_with_return = None
        while block := file.read(min(PIECE_BYTES, size)):
            is_last = file.tell() >= size
            try:
                block = decoder.decode(block, is_last).encode() if decoder else block
            except UnicodeError:
                raise Unreadable(f"Its {encoding} text is damaged or cut off. Save it again.") from None
            if breaks_with_return is None:
                breaks_with_return = block.count(b"\r", 0, 65_536) > 2 * block.count(b"\n", 0, 65_536)
            yield (
                block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if breaks_with_return else block,
                is_last,
            )


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in MARKS:
        if start.startswith(mark):
            return encoding
    even_zeros, odd_zeros = start[::2].count(0), start[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(start) / 3 and min(even_zeros, odd_zeros) < len(start) / 20:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def end_of_last_row(text: bytes) -> int:
    """A line break inside quotes ends no row. A stray quote must not hold the rest of the file back."""
    last = end = text.rfind(b"\n") + 1
    quotes = text.count(b'"', 0, end) if b'"' in text else 0
    while quotes % 2 and last - end < limits.MAX_LINE_BYTES // 16:
        earlier = text.rfind(b"\n", 0, end - 1) + 1
        quotes -= text.count(b'"', earlier, end)
        end = earlier
    return last if quotes % 2 else end


def _as_windows_1252(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def as_utf8(piece: bytes, warnings: list[str]) -> bytes:
    # Files joined end to end have a byte-order mark at each joint.
    piece = piece.replace(codecs.BOM_UTF8, b"")
    try:
        piece.decode()
    except UnicodeDecodeError:
        if not warnings:
            warnings.append("It is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as UTF-8.")
        # Byte by byte, so that rows in UTF-8 survive beside rows that were added in another program.
        return re.sub("[\udc80-\udcff]", _as_windows_1252, piece.decode(errors="surrogateescape")).encode()
    return piece
