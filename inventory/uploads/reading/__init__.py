"""From a sheet's cells to rows of values: headings, units, periods and totals."""
