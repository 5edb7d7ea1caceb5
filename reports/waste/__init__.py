"""The waste sector in depth. Nothing here changes an inventory."""
