"""Uncertainty, key categories and the decomposition of a change, as pure functions. No Django."""
