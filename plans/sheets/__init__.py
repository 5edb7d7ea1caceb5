"""The register of measures and their yearly results, as sheets."""
