models:
  - name: load_side_files_cover_days
    description: An inbox with market totals or rates has them for every day that is settled. One row for each problem.
    config: {meta: {guards: raw.files, needs: [market_totals file, load_rates file]}}
    data_tests: [no_errors, no_warnings]
    columns:
      - {name: operating_day, data_type: date, description: '{{ doc("operating_day") }}'}
      - {name: severity, data_type: varchar, description: '{{ doc("severity") }}'}
      - {name: message, data_type: varchar, description: '{{ doc("message") }}'}
