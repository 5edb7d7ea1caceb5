"""Tables, charts and explanations, all read from an inventory's lines."""

from factors.moved import keep_old_paths

keep_old_paths()
