"""The Global Covenant of Mayors' Common Reporting Framework (CRF), which counties report to CDP. Always in English."""
