"""Carries out a job: in SQL, in Python, on worker processes or on Dask. Nothing here needs the compiler."""
