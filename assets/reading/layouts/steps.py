"""The one order in which a sheet's layout is worked out, and the reason for each step's place in it.

A step takes its columns from `layout.unknown`, so surer evidence comes first. The first to refuse a sheet ends it.
"""

from collections.abc import Callable

from assets.reading.layouts.channel_columns import join_units_row, take_channels
from assets.reading.layouts.declaring.columns import take_declared_roles
from assets.reading.layouts.declaring.locations import find_ptids
from assets.reading.layouts.declaring.resource_columns import take_resource_columns, unfold_resource_columns
from assets.reading.layouts.declaring.values import (
    add_constants,
    apply_factors,
    keep_rows,
    rewrite_dates,
    take_declared_channel,
    take_declared_step,
)
from assets.reading.layouts.direction_columns import find_direction_column
from assets.reading.layouts.interpretation import Interpretation
from assets.reading.layouts.notation import settle_notation
from assets.reading.layouts.own_headers import refuse_missing_columns, take_own_headers, warn_of_misspellings
from assets.reading.layouts.quantity_headers import take_other_quantity
from assets.reading.layouts.reshaping import count_days_from_1900, set_totals_aside, unfold_hour_columns
from assets.reading.layouts.resource_ids import apply_resource_map, find_resource_ids
from assets.reading.layouts.times.hour_columns import notice_hour_columns, take_hour_columns
from assets.reading.layouts.times.hour_numbers import settle_hour_numbers
from assets.reading.layouts.times.span_columns import split_spans, take_duration
from assets.reading.layouts.times.time_zones import settle_zone
from assets.reading.layouts.times.utility_headers import (
    doubt_stamps_side,
    take_bare_stamp,
    take_other_times,
)
from assets.reading.layouts.title_and_footer import captions_of
from assets.reading.layouts.unapplied_words import check_captions
from assets.reading.layouts.units import settle_units
from assets.reading.sheets import peek

Step = Callable[[Interpretation], None]


def take_first_rows(read: Interpretation) -> None:
    read.first_rows, read.sheet = peek(read.sheet)
    read.captions = captions_of(read.findings.file, read.sheet.title, "\n".join(read.summaries.footer))


def warn_of_guesses(read: Interpretation) -> None:
    for guess in read.guesses:
        read.findings.warn(guess)


# These read no row, so they also serve to tell a workbook's tables from its notes.
HEADER_STEPS: tuple[Step, ...] = (
    take_own_headers,
    take_declared_roles,  # Before any guess can take a column that the layout ignores.
    take_other_times,  # Only for the roles that our own headers left open.
    notice_hour_columns,  # After the times: beside a column of them, HE1 to HE24 are no grid.
    take_other_quantity,  # Not beside hour columns, where a column of kWh is the day's total.
)

STEPS: tuple[Step, ...] = (
    # Which column holds what.
    join_units_row,  # It completes the header.
    *HEADER_STEPS,
    take_hour_columns,
    split_spans,  # Its cells are surer than a title.
    take_bare_stamp,  # The last resort for a time, since it rests on the title.
    take_duration,  # Only beside a lone stamp.
    take_resource_columns,  # All that are left.
    # Plain rows.
    set_totals_aside,  # It tells them by the columns of times and names. Unfolded, one would be 24 bad rows.
    keep_rows,  # After the totals, or it would drop a footer that names the unit.
    unfold_hour_columns,  # It makes the layout anew, so units and zones are settled after it.
    unfold_resource_columns,
    add_constants,  # After the totals too, which have no names.
    take_declared_step,
    refuse_missing_columns,  # An unfolded sheet has its time and value only now. Later steps count on them.
    count_days_from_1900,  # It needs the columns of times, where unfolding has put them.
    rewrite_dates,
    find_ptids,
    apply_resource_map,
    # What the header leaves open.
    take_first_rows,  # Reading them also brings a small file's footer to light.
    check_captions,  # A file "in thousands" is refused as such, before any doubt of its unit.
    doubt_stamps_side,
    take_channels,  # It finds the column of units.
    settle_units,
    apply_factors,
    settle_zone,
    find_resource_ids,  # After the channels, so that the rows which they pass over are not looked up.
    take_declared_channel,
    find_direction_column,  # After the ids, whose column may have such words in it.
    warn_of_guesses,  # Late, so that a sheet refused above is told only why.
    warn_of_misspellings,  # No later step takes a column.
    settle_notation,  # It looks at the first rows again, without those that the channels pass over.
    settle_hour_numbers,  # It needs the order of day and month.
)


def interpret(read: Interpretation, steps: tuple[Step, ...] = STEPS) -> Interpretation:
    for step in steps:
        step(read)
    return read
