"""What the codes of ESPI's schema mean for settlement. A code that is left out counts as 0, "not applicable"."""

from assets.reading.containers.green_button.feed import Element
from assets.reading.results import quoted

WATT_HOURS, WATTS = "72", "38"
# Metered at secondary, primary or transmission voltage.
ELECTRICITY = ("0", "1", "2", "26")
LOSSES = ("31", "32", "48")
DEMAND = "8"
# Not said, the change over the span, and a sample of power.
INTERVAL_DATA = ("0", "4", "12")
AVERAGE, NORMAL, SUM = "2", "12", "26"
EXTREMES = dict.fromkeys(("8", "16", "23", "24", "25"), "maximum") | dict.fromkeys(("9", "17"), "minimum")

IMPORT, EXPORT, NET, TOTAL = "import", "export", "net", "total"
# Quadrants 1 and 4 together are forward, and 2 and 3 reverse.
QUADRANT_PAIRS = {"8": IMPORT, "10": EXPORT}
FLOWS = {"0": IMPORT, "1": IMPORT, "19": EXPORT, "4": NET, "20": TOTAL} | QUADRANT_PAIRS
# One quadrant alone shows a direction, though only part of its energy.
DIRECTIONS = {"1": IMPORT, "15": IMPORT, "18": IMPORT, "19": EXPORT, "16": EXPORT, "17": EXPORT} | QUADRANT_PAIRS

WHOLE = ""
PHASES = {
    code: name
    for name, codes in {
        WHOLE: ("0", "224", "225", "768", "769", "784"),
        "A": ("128", "129"),
        "B": ("64", "65"),
        "C": ("32", "33"),
        "AB": ("132", "193"),
        "AC": ("41", "96"),
        "BC": ("66", "97"),
        "S1": ("512", "513", "528"),
        "S2": ("256", "257", "272"),
    }.items()
    for code in codes
}
SERVICES: tuple[tuple[str, ...], ...] = (("A", "B", "C"), ("S1", "S2"))

# Valid, validated, verified, and of revenue quality.
TRUSTED = ("0", "17", "18", "19")
# Each has a word that the reader of tables warns of in a column of quality.
DOUBTS = {
    "7": "suspect: edited by hand",
    "8": "estimated",
    "9": "estimated",
    "10": "suspect: failed a check",
    "11": "estimated: derived",
    "12": "estimated",
    "13": "suspect: of mixed quality",
    "14": "provisional: not validated",
    "15": "estimated: adjusted for weather",
}


def code(element: Element, name: str) -> str:
    return element.fields.get(name, "0")


def cited(element: Element, name: str) -> str:
    return f"{name} {quoted(element.fields.get(name, ''))}"


def phase_of(text: str) -> str:
    return PHASES.get(text, quoted(text))


def doubt_of(qualities: list[str]) -> str:
    return next((DOUBTS.get(one, f"suspect: quality {one[:9]}") for one in qualities if one not in TRUSTED), "")


def why_foreign(kind: Element) -> str | None:
    """Of a ReadingType that is not about real electric power or energy."""
    is_foreign = {
        "commodity": code(kind, "commodity") not in ELECTRICITY,
        "uom": kind.fields.get("uom", WATTS) not in (WATT_HOURS, WATTS),
        "kind": code(kind, "kind") in LOSSES,
    }
    return next((cited(kind, name) for name, is_so in is_foreign.items() if is_so), None)


def why_unfit(kind: Element, is_long: bool) -> str | None:
    """Of a ReadingType that is about them, but does not tell the energy of each span."""
    qualifier, is_power = code(kind, "dataQualifier"), code(kind, "uom") == WATTS
    if "uom" not in kind.fields:
        return "Readings with no unit (uom)"
    if qualifier not in ("0", AVERAGE, NORMAL) and (qualifier != SUM or is_power):
        what = EXTREMES.get(qualifier, "other statistic")
        return f"Readings of a span's {what}, not its average or its energy ({cited(kind, 'dataQualifier')}),"
    if code(kind, "accumulationBehaviour") not in INTERVAL_DATA:
        return f"Cumulative or other register readings ({cited(kind, 'accumulationBehaviour')})"
    if is_long and is_power and code(kind, "kind") == DEMAND and qualifier != AVERAGE:
        return "Readings of demand over more than an hour, which may be peaks,"
    if code(kind, "flowDirection") not in FLOWS:
        return f"Readings with {cited(kind, 'flowDirection')}"
    return None
