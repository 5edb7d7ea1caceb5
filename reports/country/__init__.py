"""The estimates of all 22 counties together: their figures, tables and drawings."""
