sources:
  - name: raw
    schema: raw
    tables:
      - name: regulation_performance
  - name: python_determinants
    schema: python
    tables:
      - name: undergeneration_limits

models:
  - name: ancillary_hours
    description: One row for each resource, product and hour with a day-ahead award above zero.
  - name: ancillary_intervals
    description: >
      One row for each resource, product and RTD interval with an award or a real-time schedule above zero.
      What is missing stays null, for the checks to name.
