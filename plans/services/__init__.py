"""The writes of a county's plan."""
