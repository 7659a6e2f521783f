"""Intervals, named terms, checks and phrases. It knows no coupling."""
