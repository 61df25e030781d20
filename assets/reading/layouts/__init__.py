"""Works out a sheet's `Layout`: which cell holds what, in which unit and zone. `steps.py` has the order."""
