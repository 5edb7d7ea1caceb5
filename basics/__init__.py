"""What knows nothing of emissions: quantities, spreadsheet files, and the rules of editing."""
