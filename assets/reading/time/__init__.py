"""Cells of dates and times become operating days and spans in UTC."""
