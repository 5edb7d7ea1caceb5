"""From entries and factors to lines and totals. Nothing here imports Django."""
