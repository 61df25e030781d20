sources:
  - name: raw
    schema: raw
    tables:
      - name: regulation_performance
      - name: limited_storage
      - name: lost_opportunity
      - name: voltage_support
      - name: black_start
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
  - name: ancillary_schedules_are_whole
    description: Every reserve and regulation schedule has its zone, prices, real-time rows and performance.
  - name: ancillary_inputs_are_used
    description: Says where an ancillary input could not be billed, or under-generation could not be assessed.
  - name: deviations_can_be_priced
    description: A supplier that is persistently under its base point has its operating limit, zone and prices.
