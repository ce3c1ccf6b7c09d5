"""Starts a draft filing, or an amendment to one."""
