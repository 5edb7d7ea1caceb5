"""Fetching the publishers' latest files, when a steward asks for them. Each then goes the way of any upload."""
