"""Search for the best NO1 share and learning rate, and confirm them on runs that are new."""
