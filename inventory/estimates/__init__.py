"""Filling a year from the estimate, updating it, and the page for both."""
