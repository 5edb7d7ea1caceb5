"""Calculated results, kept current: each inventory's lines and summary, the estimates, and landfill histories."""
