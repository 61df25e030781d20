"""Reconciling and saving the statements under an inbox's `statements/`, with nobody watching."""
