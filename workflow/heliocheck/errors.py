"""The exceptions whose messages are written for users, and file names made fit for such text."""

import re

_STRAY_BYTE = re.compile("[\udc80-\udcff]")  # how Python keeps a path's byte that is not UTF-8


def escape_bytes(text: str) -> str:
    r"""Write each byte of a file's name that is not UTF-8 as \x93, so that it can be stored."""
    return _STRAY_BYTE.sub(lambda byte: f"\\x{ord(byte[0]) & 0xFF:02x}", text)


class HeliocheckError(Exception):
    """A fault the user can mend. The message names the file, the line or key, and the remedy."""

    def __str__(self) -> str:
        return escape_bytes(super().__str__())


class PluginError(HeliocheckError):
    """A plug-in may read anything, so its failure is tried again even if no input has changed."""
