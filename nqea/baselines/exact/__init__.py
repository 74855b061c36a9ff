"""Branch-and-bound on Lagrangian upper planes. docs/exact.md derives the bound."""
