"""Accounts, and the roles that say what each may do."""
