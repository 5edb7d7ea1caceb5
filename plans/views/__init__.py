"""The pages of targets, measures, the pathway and the documents."""
