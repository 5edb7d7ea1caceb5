"""Reading and writing what the database holds: entries, the audit trail and queued jobs."""
