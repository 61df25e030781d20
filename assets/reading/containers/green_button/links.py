"""Follows a block's links to its UsagePoint, which says whose it is, and its ReadingType, which says what it holds."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, pairwise

from assets.reading.containers.green_button.feed import BLOCK, METER, POINT, TYPE, Element, Entry
from assets.reading.results import Unreadable, quoted

# In an address, each of these is followed by an id.
COLLECTIONS = {POINT, METER, TYPE, "RetailCustomer", "Subscription", "User", "BillingAccount"}
MOST_SEGMENTS = 40
Ids = dict[str, str]


class Links:
    def __init__(self, resources: list[Element]) -> None:
        self.blocks = [one for one in resources if one.tag == BLOCK and one.readings]
        self.points, self.meters, self.types = (
            _Index(one for one in resources if one.tag == tag) for tag in (POINT, METER, TYPE)
        )
        self._stand_ins: dict[tuple[str, ...], Element] = {}
        self._types_of: dict[Element, list[Element]] = {}
        self._ids_of = {meter: _ids(meter.entry) for meter in self.meters.all}
        # A feed of one channel may leave its MeterReading out.
        named = {_ids(block.entry).get(METER) for block in self.blocks}
        self._needs_no_meter = not self.meters.all and len(named) == 1

    def point_of(self, block: Element) -> Element | Unreadable:
        meter, ids = self._meter_of(block)
        if not self.points.all:
            # Its address alone then tells one meter from another.
            name = ids.get(POINT, "")
            key = (name, *(ids.get(owner, "") for owner in sorted(COLLECTIONS - {POINT, METER, TYPE})))
            entry = Entry()
            entry.links["self"].append(name)
            return self._stand_ins.setdefault(key, Element(POINT, block.line, block.offset, entry))
        found = self.points.leading_to(meter or block) or self.points.called(POINT, ids)
        return found[0] if len(found) == 1 else _unlinked(block, POINT, ids, found, "meter")

    def type_of(self, block: Element) -> Element | Unreadable:
        meter, ids = self._meter_of(block)
        if not (meter or TYPE in ids or self._needs_no_meter) and METER in ids:
            return _unlinked(block, METER, ids, self.meters.called(METER, ids), "unit")
        if meter and meter not in self._types_of:
            self._types_of[meter] = self.types.reached_from(meter)
        found = (meter and self._types_of[meter]) or [
            one for one in self.types.called(TYPE, ids) if not (meter and _links_beside(meter.entry, one.entry))
        ]
        return found[0] if len(found) == 1 else _unlinked(block, TYPE, ids, found, "unit")

    def _meter_of(self, block: Element) -> tuple[Element | None, Ids]:
        ids = _ids(block.entry)
        found = self.meters.leading_to(block) or self.meters.called(METER, ids)
        return (found[0], self._ids_of[found[0]] | ids) if len(found) == 1 else (None, ids)


class _Index:
    """The resources of one kind. One leads to another by a link, or as the other's address goes on from its own."""

    def __init__(self, resources: Iterable[Element]) -> None:
        self.all = _without_repeats(resources)
        self._ids = {one: _ids_in(one.entry.addresses) for one in self.all}
        self._by_start: dict[str, list[Element]] = defaultdict(list)
        self._by_stem: dict[str, list[Element]] = defaultdict(list)
        self._by_id: dict[str, list[Element]] = defaultdict(list)
        for one in self.all:
            self._by_id[self._ids[one].get(one.tag, "")].append(one)
            for start in _starts(one.entry):
                self._by_start[start].append(one)
            for stem in _stems(one.entry):
                self._by_stem[stem].append(one)

    def leading_to(self, other: Element) -> list[Element]:
        """A link to a whole collection does not lead to a member that says it is another's."""
        found = dict.fromkeys(one for stem in _stems(other.entry) for one in self._by_start.get(stem, ()))
        named = _ids_in(other.entry.addresses)
        exact = {one for address in other.entry.links["self"] for one in self._by_start.get(address, ())}
        return [one for one in found if one in exact or _agree(self._ids[one], named, [one.tag])]

    def reached_from(self, other: Element) -> list[Element]:
        return list(dict.fromkeys(one for start in _starts(other.entry) for one in self._by_stem.get(start, ())))

    def called(self, tag: str, ids: Ids) -> list[Element]:
        """Where no link leads anywhere: all that these ids do not rule out."""
        found = self._by_id[ids[tag]] + self._by_id[""] if tag in ids else self.all
        return [one for one in found if _agree(self._ids[one], ids, COLLECTIONS)]


def _without_repeats(resources: Iterable[Element]) -> list[Element]:
    """A feed may give one entry again for each of its blocks."""
    firsts: dict[object, Element] = {}
    for one in resources:
        entry = one.entry
        name = entry.links["self"][:1] or [entry.id, *entry.links["up"], *entry.links["related"]]
        first = firsts.setdefault((*name, entry.title * (one.tag == POINT), *sorted(one.fields.items())), one)
        if first.entry is not entry and entry.links["self"]:
            first.entry.links["related"] += entry.links["related"]
    return list(firsts.values())


def _starts(entry: Entry) -> set[str]:
    return {*entry.links["related"], *entry.links["self"]}


def _stems(entry: Entry) -> set[str]:
    """a, a/b and a/b/c, of the address a/b/c."""
    return {stem for one in entry.addresses for stem in accumulate(one.split("/", MOST_SEGMENTS), "{}/{}".format)}


def _links_beside(entry: Entry, other: Entry) -> bool:
    """Whether it links to a sibling of the other, as types/9 is of types/1, whatever their collection is called."""
    folders = {address.rpartition("/")[0] for address in other.links["self"]}
    return any(address.rpartition("/")[0] in folders for address in entry.links["related"])


def _ids(entry: Entry) -> Ids:
    return _ids_in(entry.addresses + entry.links["related"])


def _ids_in(addresses: list[str]) -> Ids:
    pairs = (pair for address in reversed(addresses) for pair in pairwise(address.split("/")))
    return {name: value for name, value in pairs if name in COLLECTIONS and value not in {*COLLECTIONS, BLOCK}}


def _agree(own: Ids, named: Ids, names: Iterable[str]) -> bool:
    return all(own[name] == named[name] for name in names if name in own and name in named)


def _unlinked(block: Element, tag: str, ids: Ids, found: list[Element], unknown: str) -> Unreadable:
    cause = f"are not linked to one {tag}"
    if tag in ids and not found:
        cause = f"are linked to the {tag} {quoted(ids[tag])}, which is not in the file"
    message = f"These readings {cause}, so their {unknown} is not known. Download the whole feed as one file."
    return Unreadable(message, block.readings[0].line)
