"""Methods, the engine, the estimate, analysis, projections and submission formats. Nothing here imports Django."""
