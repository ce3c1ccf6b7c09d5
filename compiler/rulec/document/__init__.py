"""Rule text as data: the model that readers, the redline and writers share."""
