sources:
  - name: raw
    schema: raw
    tables:
      - name: bilateral_schedules
      - name: capacity_limits
      - name: controllable_lines
      - name: demand_reduction_shares
      - name: local_generation
      - name: aggregation_members
