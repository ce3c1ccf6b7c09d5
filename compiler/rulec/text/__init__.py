"""Private. Rule text: wording, redlines, exhibits and import."""
