seeds:
  - name: proxy_buses
    description: The Proxy Generator Buses of MST 4.4.4, and whether each may be scheduled more often than hourly.
