"""The labels of provisions, and the citations made of them."""
