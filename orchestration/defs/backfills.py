"""How Dagster cuts a backfill into runs."""

import os

import dagster as dg

from assets.common.problems import Refusal

DAYS_PER_RUN_VARIABLE = "NYSETTLE_DAYS_PER_RUN"


def backfill_policy() -> dg.BackfillPolicy:
    """One run is quickest on one machine; several workers need several runs.

    Any cut is safe: the run that has a month's last day reads the whole month from the inbox.
    """
    text = os.environ.get(DAYS_PER_RUN_VARIABLE)
    if not text:
        return dg.BackfillPolicy.single_run()
    if not text.isdecimal() or int(text) < 1:
        raise Refusal(f"${DAYS_PER_RUN_VARIABLE} is {text!r}. Give a whole number of days, or leave it unset.")
    return dg.BackfillPolicy.multi_run(int(text))
