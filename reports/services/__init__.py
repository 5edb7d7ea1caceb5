"""The writes behind a report: its text, pictures, ranges and publication."""
