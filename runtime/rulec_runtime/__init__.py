"""What compiled rules need at run time."""
