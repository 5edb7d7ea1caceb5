"""From a file to stored values: cells, rows, a plan, its preview, then one transaction."""
