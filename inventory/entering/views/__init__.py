"""The pages on which figures are typed."""
