"""Checks on an inventory, and the trail of what was done to it."""
