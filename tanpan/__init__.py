"""Tanpan (碳盤): greenhouse-gas inventories for Taiwan's counties."""
