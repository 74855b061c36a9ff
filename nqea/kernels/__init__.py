"""The compiled building blocks that NQEA, its baselines and the exact solver share."""
