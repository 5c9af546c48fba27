"""The route canvas."""
