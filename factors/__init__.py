"""What is published for every county: the registry of emission factors, and the statistics library."""
