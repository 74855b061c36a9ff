"""Reading and writing instances, and the samples and recipes that name them."""
