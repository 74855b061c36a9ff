"""Other algorithms with NQEA's repair and count of evaluations. One module an algorithm.

All keep the diagonal greedy solution as a floor, but only annealing searches from there.
Each has a function ``begin`` that makes its state, and a kernel ``advance`` that values a given
number of solutions. One that keeps a chance for each item tells it in ``chances``.
``running/algorithms.py`` lists them.
"""
