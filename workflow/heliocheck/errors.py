"""The exceptions whose messages are written for users."""


class HeliocheckError(Exception):
    """A fault the user can mend. The message names the file, the line or key, and the remedy."""


class PluginError(HeliocheckError):
    """A plug-in may read anything, so its failure is tried again even if no input has changed."""
