"""One module a file format, and the parts that they share."""
