"""Counties' reporting years: entries, their calculation and their pages."""
