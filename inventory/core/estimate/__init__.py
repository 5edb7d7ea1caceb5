"""Any county's year, estimated from the statistics library. Nothing here imports Django."""
