"""The statistics library: one store of published statistics for the installation.

`series`, `observations`, `sites` and `statistics_csv` import nothing from Django.
"""
