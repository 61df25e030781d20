"""The test's assumed numbers, apart from the rest so that `--help` need not import scipy."""

# In MMBtu per MWh: from below the best combined cycle to far above any peaker's fuel cost.
LOWEST_HEAT_RATE = 5.0
HIGHEST_HEAT_RATE = 30.0
