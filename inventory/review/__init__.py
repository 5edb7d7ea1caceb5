"""Submitting, deciding and verifying a year, and the audit trail's pages."""
