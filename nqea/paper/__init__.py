"""The paper's Table V, recomputed, and its claims, judged."""
