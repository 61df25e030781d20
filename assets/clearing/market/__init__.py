"""A market folder: its tables, and one day of them as arrays."""
