"""Typing a year's figures: the grid, an entry's page, and the writes that every other feature goes through."""
