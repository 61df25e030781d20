"""The SQL that turns a plan's parsed files into the warehouse's raw tables. `load.py` has the order."""
