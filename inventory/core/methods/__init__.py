"""Emission sources and their formulas. Nothing here imports Django."""
