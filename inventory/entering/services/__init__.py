"""The writes of a year and its entries: permission, the audit trail, then the recomputation."""
