"""Targets, measures and scenarios, and the projection of a county's emissions under them."""
