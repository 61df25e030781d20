models:
  - name: stg_resources
    description: One row for each resource and day on which it is valid, with its zone and its LSE.
  - name: stg_real_time_prices
    description: One row for each PTID and RTD interval, with congestion in the tariff's sign.
  - name: stg_day_ahead_prices
    description: One row for each PTID and hour, with congestion in the tariff's sign.
  - name: stg_meter
    description: One row for each resource and RTD interval that the meter file touches.
