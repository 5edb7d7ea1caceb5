"""The HTTP API. It calls the same services as the pages, as the user whose token it is given."""
