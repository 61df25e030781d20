"""From the inbox to the raw tables of the warehouse."""
