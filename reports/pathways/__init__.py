"""The pathway's pages, charts and tables, and the two statutory documents."""
