"""An upload's part in the statistics library."""
