"""The steps that find a sheet's columns of times, and what they mean."""
