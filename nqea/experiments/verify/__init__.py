"""Running a saved run or experiment again, to see whether its numbers are true."""
