"""One module a subcommand, each with a function ``command``. Heavy imports go inside it."""
