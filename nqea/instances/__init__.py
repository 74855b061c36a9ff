"""The problem: the Instance type, its units and its generators."""
