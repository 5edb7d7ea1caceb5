"""The pages of checks, submissions, decisions and the audit trail."""
