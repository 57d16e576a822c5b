"""Where the values lie in a classic NetCDF file, which libnetcdf does not tell.

libnetcdf counts a record as soon as one of its values is put, and reads the lost end of a cut file
as zeros. With the offsets, we can count a record only once it is whole, see a cut, and map a file.
"""

import math
from dataclasses import dataclass
from typing import BinaryIO

COUNT_OFFSET = 4  # of the number of records
SIZES = 0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8  # in bytes, by type
DOUBLE = 6


@dataclass(frozen=True)
class Layout:
    count_size: int  # of the number of records
    offsets: dict[str, int]
    doubles: set[str]
    record_size: int
    end: int  # that the header promises


def layout_of(file: BinaryIO) -> Layout | None:
    """None if the file is not classic. It raises EOFError if the header is cut."""

    def take(size: int) -> bytes:
        if size > 2**28 or len(found := file.read(size + -size % 4)) < size:
            raise EOFError
        return found[:size]

    file.seek(0)
    if (magic := take(4)) not in (b"CDF\1", b"CDF\2", b"CDF\5"):
        return None
    width = 8 if magic[3] == 5 else 4

    def number(size: int = width) -> int:
        return int.from_bytes(take(size), "big")

    def entries() -> range:
        number(4)  # the list's tag
        return range(number())

    def skip_attributes() -> None:
        for _ in entries():
            take(number())
            take(SIZES[number(4)] * number())

    records = number()
    lengths = [(take(number()), number())[1] for _ in entries()]
    skip_attributes()
    offsets, doubles, starts, record_size, end = {}, set(), [], 0, 0
    for _ in entries():
        name = take(number()).decode()
        shape = [lengths[number()] for _ in range(number())]
        skip_attributes()
        if (kind := number(4)) == DOUBLE:
            doubles.add(name)
        number()  # its size, which may have overflowed
        offsets[name] = number(4 if magic[3] == 1 else 8)
        size = SIZES[kind] * math.prod(length or 1 for length in shape)
        if shape[:1] == [0]:
            starts.append(offsets[name])
            record_size += size + -size % 4
        else:
            end = max(end, offsets[name] + size)
    if records and starts:
        end = max(end, min(starts) + records * record_size)
    return Layout(width, offsets, doubles, record_size, end)
