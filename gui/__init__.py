"""The window. Views watch one document, and send it commands."""
