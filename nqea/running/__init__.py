"""Running any algorithm: NQEA, a rival or a user's own function."""
