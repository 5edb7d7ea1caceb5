"""The forms for a report's cover and a year's uncertainty ranges."""
