models:
  - name: market_is_declared_once
    description: A day has at most one `iso`, never beside `market_totals`, and the owners' rent shares add up.
  - name: market_totals_are_whole
    description: A stated pool has every hour of its day, or stands in the first, with its MWh and zone.
  - name: pools_can_be_shared
    description: Every pool with a cost has MWh to share it, and no total is less than the inbox's own.
  - name: books_close
    description: A whole market's lines add up to exactly zero on every day, and rounding leaves at most half a cent a share.
  - name: rates_cover_resources
    description: Where a charge has rates by zone, every resource that it falls on has one.
  - name: load_side_files_cover_days
    description: An inbox with market totals or rates has them for every day that is settled.
  - name: paths_have_ends
    description: Every bilateral path and congestion contract has a source, and prices there.
  - name: allocations_add_up
    description: A resource's sub-account shares add up to 1, and name known charges.
  - name: accounts_equal_lines
    description: Every hourly line equals the sum of its sub-accounts' parts.
  - name: months_have_holders
    description: A resource with a monthly charge has one registration on each day of the month.
