"""Private. Runs compiled rules over files of data: reading, deciding on all cores or a cluster, and writing."""
