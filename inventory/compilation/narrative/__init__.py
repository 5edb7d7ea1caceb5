"""The text that officers write for the report."""
