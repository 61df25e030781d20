"""A seed with a few edits. Whole words and lines are changed, so that most inputs get past the first check."""

import re
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from hypothesis import strategies as st

TOKEN = re.compile(rb"[0-9]+(?:\.[0-9]+)?|[A-Za-z_]+|.", re.DOTALL)
# Mostly few, since each edit is likely to hide what the others would do.
MOST_EDITS = (1, 2, 3, 6)
MOST_BYTES = 300_000
NUMBERS = "0 1 2 3 4 -1 -0 00 12 13 24 25 31 59 60 99 360 0.5 1e-9 1e-320 1e8 -1e8 1e9 1e308 1e999 0001 1899 9999"
MORE_NUMBERS = "999999999.9999999999 2147483648 9223372036854775808 Inf -Inf NaN \u00b2 \u0663"
MARKS = " \t\n\r\0\x1a\x85\u00a0\u2028\ufeff\u0130,;|\"'\\()[]{}<>&%#*?$^-+./:"
EDGES = [word.encode() for word in (*NUMBERS.split(), *MORE_NUMBERS.split())]
ENCODINGS = ("utf-16", "utf-16-be", "utf-32", "utf-8-sig", "cp1252")


class Input(NamedTuple):
    name: str
    content: bytes

    def __repr__(self) -> str:
        """Hypothesis prints what it finds, and warns if that is long."""
        return f"{self.name} of {len(self.content):,} bytes"


def mutants(seeds: Sequence[Input], words: Sequence[str], salt: float) -> st.SearchStrategy[Input]:
    """Each edit is drawn as one number, so that shrinking drops whole edits. The salt makes each round's differ."""

    def mutant(seed: Input, edits: list[int], stretch: int) -> Input:
        content = seed.content
        for edit in edits:
            content = _edited(content, seeds, words, Random(f"{salt} {edit}"))
        # Last, as further edits of so long a text would be slow. It shows work that grows faster than the input.
        if stretch and (random := Random(f"{salt} {stretch} {edits}")).random() < 0.05:
            parts = TOKEN.findall(content) or [b""]
            parts[random.randrange(len(parts))] *= random.choice((300, 5_000, 100_000))
            content = b"".join(parts)
        return Input(seed.name, content[:MOST_BYTES])

    numbers = st.integers(0, 2**32)
    edits = st.sampled_from(MOST_EDITS).flatmap(lambda most: st.lists(numbers, min_size=1, max_size=most, unique=True))
    return st.builds(mutant, st.sampled_from(seeds), edits, numbers)


def _edited(content: bytes, seeds: Sequence[Input], words: Sequence[str], random: Random) -> bytes:
    pick = random.choice
    edit = pick(("number",) * 5 + ("token",) * 4 + ("every",) * 2 + ("line",) * 3 + ("file",))
    other = pick(seeds).content or b" "
    known = pick(words).encode()
    new = pick((known, known, pick(EDGES), pick(MARKS).encode(), pick(TOKEN.findall(other)), random.randbytes(2)))
    parts = (content.splitlines(keepends=True) if edit == "line" else TOKEN.findall(content)) or [b""]
    numbers = [at for at, part in enumerate(parts) if part[:1].isdigit()]
    at = pick(numbers if edit == "number" and numbers else range(len(parts)))
    old = parts[at]
    if edit == "number":
        parts[at] = pick((pick(EDGES), re.sub(rb"[0-9]$", b"%d" % pick(range(10)), old)))
    elif edit == "token":
        parts[at] = pick((new, new + old, old + new, b"", old * 2))
    elif edit == "every":
        parts = [new if part == old else part for part in parts]
    elif edit == "line":
        line = pick(other.splitlines(keepends=True))
        parts[at] = pick((b"", old * 2, old * 60, old + pick(parts), line, line + old, new + b"\n" + old))
    else:
        recoded = content.decode(errors="replace").encode(pick(ENCODINGS), errors="replace")
        parts = pick((parts[:at], parts[at:], parts * 2, [recoded]))
    return b"".join(parts)[:MOST_BYTES]
