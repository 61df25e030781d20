sources:
  - name: raw
    schema: raw
    tables:
      - name: day_ahead_bids
      - name: real_time_bids
      - name: commitments
      - name: starts
      - name: aborted_starts
      - name: unbid_costs
