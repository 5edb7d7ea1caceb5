"""Every write goes through here: permission, the audit trail, then the recomputation."""
