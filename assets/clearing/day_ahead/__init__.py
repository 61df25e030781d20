"""The day-ahead market: SCUC's passes and SRE (4.2; 4.9 to 4.12 of 2001)."""
