"""The pages of an upload, its files and their mapping."""
