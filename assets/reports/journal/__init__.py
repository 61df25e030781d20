"""A month's entries for the general ledger. A closed month is part of the ledger and never changes."""
