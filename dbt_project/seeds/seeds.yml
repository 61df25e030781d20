seeds:
  - name: locations
    description: The eleven load zones and four neighbours, by PTID, letter and name.
  - name: rulebooks
    description: Every switch and number in which the texts of the tariff differ, a column for each rulebook.
  - name: rulebook_calendar
    description: The first day of each rulebook.
  - name: charge_codes
    description: Every charge, with its rule, tariff section and formula, and whether it is an assumption.
  - name: proxy_buses
    description: The Proxy Generator Buses of MST 4.4.4, and whether each may be scheduled more often than hourly.
  - name: pools
    description: Each pool, with the period over which it is shared and the kinds of resource that share it.
