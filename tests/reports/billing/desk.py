"""An analyst's desk: a small ledger, and the ISO's statements of it. Each resource has one line or several."""

import nysettle
from tests.reports.billing.ledgers import Line, publish

DAY, NEXT_DAY = "2024-07-30", "2024-07-31"
BY_HOUR, BY_DAY = "date,hour_ending,customer,resource,code,amount", "date,customer,resource,code,amount"
# A charge with a price of its own keeps each resource's errors in issues of their own.
CODES = {
    "A": "DA_SUPPLY",
    "B": "RT_SUPPLY",
    "C": "RT_DER_WITHDRAWAL",
    "D": "RT_DER_BUYBACK",
    "E": "DA_DR_INCENTIVE",
    "F": "DA_DR_LSE",
    "G": "RT_SPECIAL_CASE",
    "H": "RT_DR_LSE",
}


def lines_of(**amounts):
    """A="100 - 5" is 100 in A's first hour, no line in the second, and 5 in the third."""
    return [
        Line(
            usd,
            hour=hour,
            code=CODES[name[0]],
            resource=name,
            customer="BETA" if name == "H" else "ACME",
        )
        for name, text in amounts.items()
        for hour, usd in enumerate(str(text).split())
        if usd != "-"
    ]


def hourly(day=DAY, **amounts):
    return [f"{day},{x.hour + 1},{x.customer},{x.resource},{x.code},{x.usd}" for x in lines_of(**amounts)]


def daily(day=DAY, **amounts):
    return [f"{day},{x.customer},{x.resource},{x.code},{x.usd}" for x in lines_of(**amounts)]


class Desk:
    def __init__(self, home):
        self.home, self.books, self.files = home, nysettle.open(home.root), 0

    def publish(self, day=DAY, on=None, **amounts):
        publish(self.home, day, lines_of(**amounts), published_at=on and f"{on}T12:00:00+00:00")

    def write(self, rows, header=BY_HOUR):
        self.files += 1
        path = self.home.root.parent / f"statement-{self.files}.csv"
        path.write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
        return path

    def save(self, rows, header=BY_HOUR, **options):
        return self.books.reconcile(self.write(rows, header), save=True, **options).saved

    def of(self, resource):
        return [each for each in self.books.disputes(all=True) if each.resource_id == resource]

    def check(self, **expected):
        """Each resource's disputes, oldest first, as "status claimed recovered withdrawn outstanding"."""
        found = {}
        for each in self.books.disputes(all=True):
            assert each.claimed_usd == each.recovered_usd + each.withdrawn_usd + each.written_off_usd + each.open_usd
            figures = (each.claimed_usd, each.recovered_usd, each.withdrawn_usd, each.outstanding_usd)
            text = " ".join([each.status, *(f"{usd.normalize():f}" for usd in figures)])
            found.setdefault(each.resource_id or "totals", []).append(text)
        found = {name: ", ".join(own) for name, own in found.items()}
        assert found == expected, {name: own for name, own in found.items() if own != expected.get(name)}
