"""One module a step. Its `outline` has the words, and its `part` computes what takes time."""
