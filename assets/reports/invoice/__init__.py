"""Invoices by the billing cycle. An issued invoice is part of the ledger and never changes."""
