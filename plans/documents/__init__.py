"""The reduction programme and the yearly progress report, as the report's own blocks."""
