"""What an analyst asks besides the decision: computed inputs, which rows to keep, and which break an assumption."""
