"""A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe comes first."""

import re

FORMULA_STARTS = ("\t", "\r", "+", "=", "@", "-")
# A name that already looks guarded gets one more, so that taking one off always gives the name back.
_START = f"('*[{''.join(FORMULA_STARTS)}])"
TO_GUARD, GUARDED = f"^{_START}", f"^'{_START}"


def guarded(text: str) -> str:
    return re.sub(TO_GUARD, r"'\1", text)


def unguarded(text: str) -> str:
    return re.sub(GUARDED, r"\1", text)
