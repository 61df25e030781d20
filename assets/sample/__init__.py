"""A made-up market in NYISO's own formats, for the demo and for tests."""
