"""The sheets that have a declared set of columns, and the one way in which they are read, compared and stored."""

KINDS = ["inventory.uploads.sheets.factors.Factors"]
"""Dotted paths, in the order in which they are tried. A higher package adds its own when Django starts."""
