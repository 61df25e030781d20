"""What people read, made from the ledger alone."""
