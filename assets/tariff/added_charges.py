"""The charge codes that extensions declare, each in its `charge_codes.csv`."""

import csv
import io

from assets.common.extensions import CHARGE_CODES, extensions, per_extensions
from assets.tariff.charges import Charge

# In place of a code, for a rule that takes its codes from the user's rows.
ANY_CODE = "*"


@per_extensions
def added_charges() -> list[Charge]:
    return [
        Charge(
            charge_code=row["charge_code"],
            family=row.get("family") or "other",
            market=row.get("market") or "hourly",
            rule=row["rule"],
            section=row.get("section") or "",
            rulebooks=(),
            is_assumption=row.get("is_assumption") == "true",
            description=row["description"],
            formula=row["formula"],
            book=row.get("book") or "own",
        )
        for extension in extensions()
        for row in csv.DictReader(io.StringIO(extension.files[CHARGE_CODES].decode("utf-8-sig")))
    ]


def added_rules(book: str | None = None) -> list[str]:
    return sorted({charge.rule for charge in added_charges() if book in (None, charge.book)})
