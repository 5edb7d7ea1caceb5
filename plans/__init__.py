"""A county's reduction plan: targets, measures, scenarios, and the two statutory documents."""
