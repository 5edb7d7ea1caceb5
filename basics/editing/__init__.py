"""Permissions, and forms that two people edit at once."""
