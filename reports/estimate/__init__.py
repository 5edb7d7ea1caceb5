"""One county's estimate as a table and as a report."""
