"""The Instance type, generators and file formats."""
