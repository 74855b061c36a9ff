"""The views of the paper's Table V and of its claims."""
