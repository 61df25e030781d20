name: nysettle
config-version: 2
profile: nysettle

flags:
  send_anonymous_usage_stats: false

on-run-start: >-
  {{ money_functions() }}{{ place_and_time_functions() }}{{ bid_functions() }}{{ guarantee_functions() }}

# How each model is stored. None of this changes a result; docs/performance.md says what it saves.
models:
  nysettle:
    +materialized: view
    staging:
      +schema: staging
      stg_resources: &small {+materialized: table}
    intermediate:
      +schema: intermediate
      energy:
        capacity_limited_hours: *small
        resource_events: &large {+materialized: by_day}
        resource_hours: *large
        # Left to itself, DuckDB would build each join's hash table from the wide side. These name that side first.
        resource_intervals: &wide {+materialized: by_day, +meta: {joins_as_written: true}}
        scaled_meter: *large
      demand_side:
        baseline_samples: *large
        baseline_spans: *large
        ineligible_reductions: *large
      ancillary:
        ancillary_hours: *large
        ancillary_intervals: *wide
        voltage_support_days: *small
      make_whole:
        bids:
          bid_intervals: *wide
          make_whole_hours: *large
        starts:
          paired_starts: *large
          start_hours: *large
        shortfalls:
          day_ahead_shortfalls: *wide
          real_time_offsets: *large
          real_time_shortfalls: *wide
          supplemental_intervals: *small
      load_side:
        path_periods: *large
        pool_totals: *large
        pool_withdrawals: *large
        rated_volumes: *large
        withdrawal_hours: *large
    rules:
      +schema: rules
      +materialized: by_day
      ancillary:
        persistent_deviations: *wide
      make_whole:
        margin_assurance: {+meta: {joins_as_written: true, keeps_ctes: true}}
        real_time_bpcg: *wide
    checks:
      +schema: checks
      make_whole:
        # It reads one CTE a dozen times.
        make_whole_has_inputs: {+meta: {keeps_ctes: true}}
    marts:
      +schema: marts
      added_codes: *large
      lines_by_account: *large
      lines_by_hour: *large
      own_lines_by_hour: *large
      pool_lines: *large

seeds:
  nysettle:
    +schema: seeds
    +quote_columns: true
