"""The XML of a feed, as the resources that it holds. Nothing is interpreted here."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

import assets.reading.limits as limits
from assets.reading.results import Unreadable

POINT, METER, TYPE, BLOCK, READING = "UsagePoint", "MeterReading", "ReadingType", "IntervalBlock", "IntervalReading"
# The schema lets a code be written 01 or +1.
PADDING = re.compile(r"\+?0*(?=[0-9]+\Z)")


@dataclass(eq=False)
class Entry:
    """What Atom says of a resource."""

    id: str = ""
    title: str = ""
    links: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    @property
    def addresses(self) -> list[str]:
        return self.links["self"] + self.links["up"]


@dataclass(eq=False, slots=True)
class Element:
    """A resource or a reading, with the first text of each tag inside it."""

    tag: str
    line: int
    # In bytes. A whole feed may be on one line.
    offset: int
    entry: Entry
    fields: dict[str, str] = field(default_factory=dict)
    readings: list["Element"] = field(default_factory=list)
    qualities: list[str] = field(default_factory=list)


class _Gatherer:
    def __init__(self, parser: expat.XMLParserType) -> None:
        self.parser = parser
        self.resources: list[Element] = []
        self.entry = self.of_feed = Entry()
        self.open: list[Element] = []
        self.text: list[str] = []
        # An extension may use any tag for its own ends.
        self.extensions = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        self.text.clear()
        self.extensions += tag == "extension"
        if self.extensions:
            return
        if tag == "entry":
            self.entry = Entry()
        elif tag == "link" and (address := attributes.get("href", "").strip().rstrip("/")):
            self.entry.links[attributes.get("rel", "")].append(address)
        elif tag in (POINT, METER, TYPE, BLOCK):
            self.open.append(self._new_resource(tag))
        elif tag == READING:
            block = self.open[-1] if self.open and self.open[-1].tag == BLOCK else self._new_resource(BLOCK)
            block.readings.append(self._element(tag))
            self.open.append(block.readings[-1])

    def _new_resource(self, tag: str) -> Element:
        self.resources.append(self._element(tag))
        return self.resources[-1]

    def _element(self, tag: str) -> Element:
        return Element(tag, self.parser.CurrentLineNumber, self.parser.CurrentByteIndex, self.entry)

    def end(self, tag: str) -> None:
        tag, content = tag.rpartition(":")[2], "".join(self.text).strip()
        self.text.clear()
        if self.extensions:
            self.extensions -= tag == "extension"
        elif tag == "entry":
            self.entry = self.of_feed
        elif tag in (POINT, METER, TYPE, BLOCK, READING):
            self.open.pop()
        elif tag == "title" or (tag == "id" and not self.open):
            setattr(self.entry, tag, content)
        elif content and self.open:
            content = content[padding.end() :] if (padding := PADDING.match(content[:100])) else content
            if tag == "quality":
                self.open[-1].qualities.append(content)
            else:
                self.open[-1].fields.setdefault(tag, content)


def read_feed(path: Path) -> list[Element]:
    if path.stat().st_size > limits.MAX_JSON_BYTES:
        raise Unreadable(f"It is past the limit of {limits.size_text(limits.MAX_JSON_BYTES)} for XML. Split it.")
    parser = expat.ParserCreate()
    found = _Gatherer(parser)
    parser.StartElementHandler, parser.EndElementHandler = found.start, found.end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = found.text.append, _refuse_doctype
    try:
        with path.open("rb") as file:
            parser.ParseFile(file)
    except expat.ExpatError as cause:
        raise Unreadable(
            f"Its XML is cut off or damaged ({expat.ErrorString(cause.code)}). Download it again.", cause.lineno
        ) from None
    except (LookupError, ValueError):
        raise Unreadable("Its XML declares an encoding that is not read. Save it as UTF-8.", 1) from None
    return found.resources


def _refuse_doctype(*_: object) -> None:
    raise Unreadable("Its XML declares a document type, which a Green Button file does not. Download it again.")
