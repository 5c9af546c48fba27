"""Turns tables as people save them into the clean ones that the table readers take."""
