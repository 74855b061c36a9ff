"""The Learn page: one module a step."""
