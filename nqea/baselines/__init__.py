"""What NQEA is measured against."""
