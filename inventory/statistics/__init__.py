"""The statistics library's pages, which show what each figure does to the inventories."""
