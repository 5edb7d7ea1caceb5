"""The statistics library: one store of published statistics for the installation.

`series`, `observations`, `places` and `plain` import nothing from Django.
"""
