"""A county's targets, measures and scenarios, as a year reads and freezes them."""
