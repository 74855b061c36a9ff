"""solve_exact and its branch-and-bound on Lagrangian upper planes, derived in docs/exact.md."""
