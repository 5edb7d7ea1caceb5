"""What the statistics library means to inventories: its audit trail, its uploads and its pages."""
