"""Other algorithms with NQEA's start, repair and count of evaluations. One module an algorithm.

Each has a function ``begin`` that makes its state, and a kernel ``advance`` that values a given
number of solutions. One that keeps a chance for each item tells it in ``chances``.
``running/algorithms.py`` lists them.
"""
