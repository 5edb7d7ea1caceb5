"""Asking other agencies and firms for what no statistic has (函詢)."""
