"""Cells of numbers and words become typed columns, in the declared unit and direction."""
