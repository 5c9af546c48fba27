"""The one exception that stands for a user's mistake, never for a bug."""


class InputError(ValueError):
    """A file or value cannot be used. The message names the place and the cause."""
