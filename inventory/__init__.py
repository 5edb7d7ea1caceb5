"""Counties' reporting years: entries, their calculation and their pages."""

from factors.moved import keep_old_paths

keep_old_paths()
