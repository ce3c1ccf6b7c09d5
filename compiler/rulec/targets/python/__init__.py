"""The IR as a readable Python module that needs only `rulec_runtime`."""
