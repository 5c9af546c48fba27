"""Solves a folder of days, here or on a Dask cluster."""
