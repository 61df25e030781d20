"""Telling someone, once, when something needs a person."""
