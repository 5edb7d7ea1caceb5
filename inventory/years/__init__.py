"""Home, and the pages that start, set up and delete a year."""
