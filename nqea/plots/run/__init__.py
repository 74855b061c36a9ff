"""The views of one run. Each is a function of a ``Scene``."""
