"""Storing, loading and undoing uploads."""
