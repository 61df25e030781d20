"""Holding the ISO's statement against our lines."""
