"""What an experiment is to run, and how that is written down."""
