sources:
  - name: raw
    schema: raw
    tables:
      - name: bilateral_schedules
      - name: capacity_limits
      - name: controllable_lines
