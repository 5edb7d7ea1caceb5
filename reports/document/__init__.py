"""The county's report: what it says, whatever file it is written to."""
