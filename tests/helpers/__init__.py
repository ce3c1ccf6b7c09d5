"""What the tests share: small rulebooks, documents and files of data, and independent references."""
