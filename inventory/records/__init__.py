"""What the database holds of a year: entries, stored calculations, the audit trail and queued jobs."""
