"""The home and what it holds: the archive, the warehouse and the ledger."""
