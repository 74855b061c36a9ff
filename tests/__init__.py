"""A real package, because a dependency installs one of the same name, which would hide it."""
