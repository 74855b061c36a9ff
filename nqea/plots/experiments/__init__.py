"""The views of an experiment, each a function of its results."""
