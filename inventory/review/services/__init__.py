"""The steps from a draft to an approved year."""
