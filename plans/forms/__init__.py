"""Targets, measures and scenarios as they are typed."""
