"""Other algorithms with NQEA's start, repair and count of evaluations. One module an algorithm.

Each has a function ``begin`` that makes its state, and a kernel ``advance`` that values a given
number of solutions. ``run.RIVALS`` lists them.
"""
