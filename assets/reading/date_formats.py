"""A declared `date_format`, and the cells that are written in it."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache

from assets.reading.results import BadValue, quoted

EPOCH = "%s"
# As spreadsheets write a format. Minutes are told from months by their colon.
LETTERS = (
    *((r"(?<=:)mm", "%M"), ("yyyy", "%Y"), ("yy", "%y"), ("mmmm", "%B"), ("mmm", "%b"), ("mm?", "%m")),
    *(("dd?", "%d"), ("hh?", "%H"), ("ss", "%S"), ("am/pm", "%p")),
)
DIRECTIVES = "aAbBdfHIjmMpSyYzZ%"
# What a workbook or Parquet gives for a cell that holds a date or a time, whatever format it was shown in.
TYPED = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[ T].*)?")
# An hour's number or a time of day, which stands beside a column of dates.
WITHOUT_DATE = re.compile(
    r"(?i)(?:h[eb]? ?)?[0-9]{1,4}(?:\.0+|(?::[0-9.]+){1,2})? ?(?:[*x]|[ap]\.?m\.?)?(?: [a-z]{3})?"
)


@lru_cache(maxsize=64)
def strptime_format(text: str) -> str:
    form = text
    if "%" not in text:
        letters = "(?i)am/pm|" + "|".join(pattern for pattern, _ in LETTERS)
        form = re.sub(letters, lambda found: _directive(found, "am/pm" in text.lower()), text)
    used = re.findall("%(.?)", form, re.DOTALL)
    if form == EPOCH:
        return form
    if not set(used) <= set(DIRECTIVES) or len(set(used)) < len(used) or len(form) > 100:
        raise BadValue(f'{quoted(text)} is no format that is read. Write it like "%d/%m/%Y %H:%M".')
    if not (set(used) & set("yY") and set(used) & set("mbBj")):
        raise BadValue(f'{quoted(text)} lacks the year or the month. Write it like "%d/%m/%Y %H:%M".')
    if ("I" in used) != ("p" in used):
        raise BadValue(f"{quoted(text)} needs both %I and %p for a clock of twelve hours, or else %H.")
    return form


def _directive(found: re.Match[str], has_halves: bool) -> str:
    directive = next(new for old, new in LETTERS if re.compile(old, re.I).fullmatch(found.string, *found.span()))
    return "%I" if directive == "%H" and has_halves else directive


def in_iso(text: str, form: str, may_lack_date: bool) -> str:
    """The cell with its date as in ISO 8601. A time that the format does not cover is left for the usual rules."""
    if form == EPOCH and (digits := re.fullmatch(r"([0-9]{9,10})(?:000|\.0+)?", text)):
        return f"{datetime.fromtimestamp(int(digits[1]), UTC):%Y-%m-%dT%H:%M:%SZ}"
    of_date = re.split(r"\W*T?%[HI]", form)[0]
    # strptime drops a zone's name, and knows no 24:00.
    tries = [(text, form, "")] * ("%Z" not in form) + [(text, of_date, "")]
    tries += [(text[: gap.start()], of_date, " " + text[gap.end() :]) for gap in re.finditer("[ T_]+", text[:60])]
    for written, pattern, rest in tries if form != EPOCH and re.search("%[yY]", of_date) else tries[:1]:
        with suppress(ValueError):
            moment = datetime.strptime(written, pattern)
            return (moment.isoformat() if re.search("%[HI]", pattern) else moment.date().isoformat()) + rest
    if not text or TYPED.fullmatch(text) or (may_lack_date and WITHOUT_DATE.fullmatch(text)):
        return text
    raise BadValue(quoted(text))
