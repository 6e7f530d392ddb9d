"""Columns that grow as a file is read. Long ones are kept in a temporary file."""

import mmap
import tempfile
from typing import IO

import numpy as np
from numpy.typing import DTypeLike

_MOST_BYTES_IN_MEMORY = 48_000_000  # eleven years of one channel's minutes


class Growing:
    """An array that grows in place. Joining a list of parts would need twice the memory."""

    def __init__(self, dtype: DTypeLike) -> None:
        self._dtype, self._bytes = np.dtype(dtype), bytearray()
        self._file: IO[bytes] | None = None

    def extend(self, values: np.ndarray) -> None:
        self._bytes += np.ascontiguousarray(values, self._dtype).data
        if self._file or len(self._bytes) > _MOST_BYTES_IN_MEMORY:
            self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
            self._file.write(self._bytes)
            self._bytes.clear()

    def array(self) -> np.ndarray:
        """To be asked for once, at the end."""
        if not self._file:
            return np.frombuffer(self._bytes, self._dtype)
        with self._file as file:
            file.flush()
            mapped = mmap.mmap(file.fileno(), 0)
        return np.ndarray(len(mapped) // self._dtype.itemsize, self._dtype, mapped)


def unload(array: np.ndarray) -> None:
    """Gives back the memory of a column that is in a file. Its values return when they are used."""
    if isinstance(array.base, mmap.mmap):
        array.base.madvise(mmap.MADV_DONTNEED)
