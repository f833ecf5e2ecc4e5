"""From families and their values of k to the rows of the member tables."""
