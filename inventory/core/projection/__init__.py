"""Projecting an inventory to 2050 under measures, as pure functions. No Django."""
