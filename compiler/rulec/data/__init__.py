"""Runs a decision over a file of data, and measures what a filing changes in it.

A file passes through `readers`, `matching`, `planning`, `execution` and `writers`. `run` and `impact` drive them.
Worker processes and Dask workers import `execution`, so no `__init__` here imports anything.
"""
