"""Units, numbers, years, counties' names, and text in two languages. Nothing here imports Django."""
