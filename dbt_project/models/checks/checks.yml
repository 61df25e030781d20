# A check yields one row for each problem: operating_day, severity and message, and where it knows them
# source and column_name. An error keeps that day from being published.
models:
  - name: intervals_fill_hours
    description: RTD intervals fill every hour that is settled in real time.
  - name: resources_have_prices
    description: Every resource has a price wherever it is settled.
  - name: resources_have_data
    description: Every resource has the meter readings and real-time schedules that its kind needs.
  - name: suppliers_have_limits
    description: No limit or AGC signal that a rule reads is blank.
  - name: resources_fit_rulebook
    description: >
      The day's rulebook knows every kind of resource, locations are usable, steam is under its cap, and no
      resource is called by two programmes at once. It warns of an exemption or a request that has no effect.
  - name: quantities_make_sense
    description: Signs are right, and no meter is far beyond its resource's limit.
  - name: aggregations_have_inputs
    description: A DER Aggregation's meter has no gaps in any part, and its reductions have a threshold.
  - name: reductions_have_zone_prices
    description: A Demand Reduction's zone has real-time prices.
  - name: hourly_price_matches_nyiso
    description: Our hourly real-time price is within half a cent of NYISO's rtlbmp file. It only warns.
  - name: parts_add_up
    description: Every line has an amount, and its energy, loss and congestion parts add up to it.
  - name: totals_equal_lines
    description: Daily lines and customer totals equal the hourly lines.
  - name: capacity_limits_apply
    description: A capacity limit meets the conditions of 4.5.2.3, and gives an obligation for each service sold.
  - name: host_load_has_prices
    description: A Behind-the-Meter resource that withdraws has a zone, and the zone a real-time price.
  - name: controllable_lines_have_ends
    description: A controllable line has a sending end, with prices.
  - name: reduction_bids_have_inputs
    description: Under the 2001 scheme a reduction has a bid, its zone's price, and shares that add up to 1.
  - name: schedules_have_tradable_sizes
    description: Transactions meet the minimum size and increment of 4.1.4. It only warns.
  - name: transactions_keep_bus_frequency
    description: An import or export changes no more often than its proxy bus is scheduled (4.4.4). It only warns.
  - name: aggregations_follow_rules
    description: An aggregation's members meet the rules of 4.1.10. It only warns.
  - name: bids_are_valid
    description: Every bid has whole hours, rising steps, and the parameters that MST 4.2.1.3 asks of its kind.
  - name: make_whole_has_inputs
    description: A resource that bids has a bid, and a long enough curve, for every hour that a make-whole rule reads.
  - name: starts_make_sense
    description: An aborted start is no more than complete, and a day-ahead commitment is for whole hours.
  - name: make_whole_is_computed
    description: Says which resources have no bids, and so no make-whole payments. It only warns.
  - name: margin_assurance_is_computed
    description: Says which resources were scheduled to withdraw, for which no formula is known. It only warns.
  - name: ancillary_schedules_are_whole
    description: Every reserve and regulation schedule has its zone, prices, real-time rows and performance.
  - name: ancillary_inputs_are_used
    description: Says where an ancillary input could not be billed, or under-generation could not be assessed.
  - name: deviations_can_be_priced
    description: A supplier that is persistently under its base point has its operating limit, zone and prices.
  - name: baselines_have_history
    description: An aggregation that gives only load has all the history that its baseline needs.
  - name: station_power_has_inputs
    description: Shares of ownership add up, and a net consumer has its transmission rates.
  - name: local_reliability_has_inputs
    description: Storm Watch shares and alternate fuel belong to resources in the right zone, and none is missing.
