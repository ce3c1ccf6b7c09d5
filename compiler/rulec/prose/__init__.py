"""Turns provisions into rule text, and logic into English."""
