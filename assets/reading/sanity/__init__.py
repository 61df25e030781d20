"""Holds the typed rows against what else their file says or shows."""
