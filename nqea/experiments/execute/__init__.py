"""Doing an experiment's runs: on threads, in other processes or on a cluster."""
