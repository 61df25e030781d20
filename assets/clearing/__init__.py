"""From bids to schedules and prices (4.2 to 4.4): a model of NYISO's software, not a copy."""
