"""Many runs in, tidy DataFrames and statistics out."""
