"""Users' text must not move a terminal's cursor, or start a line of its own."""


def printable(text: str) -> str:
    return "".join(sign if sign.isprintable() else " " for sign in text)
