"""Spreadsheet files as rows of text, in and out."""
