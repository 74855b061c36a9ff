"""NQEA: its options, its qubit operators, the loop of Table II, and runs."""
