seeds:
  - name: rulebook_calendar
    description: The first day of each rulebook. One row for each rulebook that has been in force.
    data_tests:
      - one_row_for_each: {arguments: {columns: [rulebook]}}
    columns:
      - {name: rulebook, data_type: varchar, description: The rulebook's name.}
      - {name: first_day, data_type: date, description: The first day that it settles.}
      - {name: is_assumption, data_type: boolean, description: '{{ doc("is_assumption") }}'}
      - {name: basis, data_type: varchar, description: '{{ doc("basis") }}'}
