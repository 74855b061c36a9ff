"""Choosing an instance, on the Run, Instances and Compare pages."""
