models:
  - name: bid_hours
    description: One row for each resource, market and hour with a bid, with its curve as a list of steps.
  - name: make_whole_hours
    description: >
      One row for each hour of each resource that has any bid that day, with both bids, its day-ahead schedule
      counting bilaterals, its starts, and its day-ahead ancillary revenue net of bids.
  - name: make_whole_intervals
    description: >
      One row for each RTD interval of each supplier or demand-side resource that has real-time bids that day,
      with its Economic Operating Point, who committed it, and its ancillary margins.
