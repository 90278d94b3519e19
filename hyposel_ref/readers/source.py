"""A file's content, with what the user said about its form."""

import codecs
import io
import re
import sys
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from hyposel_ref.errors import InputError
from hyposel_ref.numeric import Array

MAX_BYTES, CHUNK_BYTES = 2**32, 2**20
TOO_LARGE = "use .npy or a frequency table"
NPY_MAGIC = b"\x93NUMPY"
# UTF-32 first: its little-endian mark begins with UTF-16's.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Binary data have such bytes, and a text with a stray NUL has none.
CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
NUL = "␀"
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "mac_roman", "cp850"]


@dataclass(frozen=True)
class Source:
    """A file, or "-" for standard input. None leaves a point of its form to the rules.

    Attributes:
        skip, footer: How many lines at the top, and filled ones at the bottom, are no data.
        all_cells: Whether every cell is an observation, whatever its column.
        prefix: What the names of this file's options start with.
        notes: Sentences for the user, which the readers add.
    """

    path: str
    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    quotes: bool | None = None
    row_names: bool | None = None
    skip: int = 0
    footer: int | None = None
    all_cells: bool = False
    prefix: str = ""
    notes: list[str] = field(default_factory=list, compare=False)

    def __str__(self) -> str:
        return "standard input" if self.path == "-" else self.path

    def option(self, name: str, negated: bool = False) -> str:
        """Spell the option that sets this for this file."""
        return f"--{'no-' * negated}{self.prefix}{name}"

    def took(self, where: object, reading: str, other: str, option: str) -> None:
        """Note a reading that was taken, with another that is plausible and its option."""
        self.notes.append(f"{where}: {reading}; if {other}, add {option}")

    def afresh(self, **changes: Any) -> "Source":
        """Return the same content without notes, to be read in another way."""
        fresh = replace(self, notes=[], **changes)
        vars(fresh).update(data=self.data, is_file=self.is_file)
        return fresh

    @cached_property
    def is_file(self) -> bool:
        """Whether it can be read twice, unlike a pipe."""
        return self.path != "-" and Path(self.path).is_file()

    @cached_property
    def data(self) -> bytes:
        """The whole content; of a ``.npy`` file only the start."""
        try:
            if self.path == "-":
                return self._all_of(sys.stdin.buffer) if sys.stdin else b""
            with open(self.path, "rb") as file:
                if self.is_file and file.peek(6).startswith(NPY_MAGIC):
                    return NPY_MAGIC
                return self._all_of(file, Path(self.path).stat().st_size)
        except OSError as error:
            raise InputError(f"cannot read {self}: {error.strerror}") from error

    def _all_of(self, file: BinaryIO, size: int = 0) -> bytes:
        """Read up to the limit, which a pipe reaches without telling its size."""
        content = io.BytesIO()
        while max(size, content.tell()) <= MAX_BYTES:
            if not content.write(file.read(CHUNK_BYTES)):
                return content.getvalue()
        raise InputError(f"{self} is over 4 GiB; {TOO_LARGE}")

    @property
    def is_array(self) -> bool:
        return self.data.startswith(NPY_MAGIC)

    def array(self) -> Array:
        """Map a ``.npy`` file into memory. Pickled objects are refused."""
        with open(self.path, "rb") if self.is_file else io.BytesIO(self.data) as file:
            try:
                array = np.load(self.path, mmap_mode="r") if self.is_file else np.load(file)
            except Exception as error:  # NumPy's header parser raises errors of many kinds.
                raise InputError(f"{self} is no readable array of numbers: {error}") from error
            if self.is_file:
                file.seek(array.offset + array.nbytes)
            if file.read(len(NPY_MAGIC)) == NPY_MAGIC:
                raise InputError(
                    f"{self} holds several arrays, one after another; save the one that is meant, "
                    "or join them with numpy.concatenate"
                )
        return np.asarray(array)

    @cached_property
    def text(self) -> str:
        """The decoded content, with "\\n" between lines."""
        try:
            if self.encoding:
                codecs.lookup(self.encoding)
            encoding = self._evident_encoding() or self.encoding or self._guessed_encoding()
            text = self.data.decode(encoding)
        except (LookupError, UnicodeError) as error:
            raise InputError(f"cannot read {self}: {error}; name another --encoding") from error
        text = text.replace("\ufeff", "").rstrip("\x1a\0")
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in text:
            if CONTROL.search(self.data):
                raise self._binary()
            line = text.count("\n", 0, text.find("\0")) + 1
            self.notes.append(f"{self}, line {line}: read a NUL character as {NUL}")
        return text.replace("\0", NUL)

    def _evident_encoding(self) -> str | None:
        """Return the encoding that the bytes prove. One ``--encoding`` serves both files of a run."""
        for mark, encoding in MARKS.items():
            if self.data.startswith(mark):
                return encoding
        # UTF-16 without a mark, and the encodings that shift by escapes, can pass for UTF-8.
        shifts_or_is_wide = b"\x1b" in self.data or b"\0" in self.data[:2000]
        if self._wide_encoding() or (self.encoding and shifts_or_is_wide):
            return None
        try:
            return "utf-8" if self.data.isascii() or self.data.decode() else None
        except UnicodeError:
            return None

    def _wide_encoding(self) -> str | None:
        """Recognise UTF-16 without a mark: every other byte tends to be 0."""
        head = self.data[:2000].rstrip(b"\0")
        surplus = head[1::2].count(0) - head[::2].count(0)
        return f"utf-16-{'le' if surplus > 0 else 'be'}" if abs(surplus) > len(head) // 5 else None

    def _guessed_encoding(self) -> str:
        if wide := self._wide_encoding():
            return wide
        if b"\0" in self.data[:2000] and CONTROL.search(self.data):
            raise self._binary()
        encoding = _code_page(self.data)
        self.notes.append(
            f"{self} is not UTF-8; read as {encoding} (if names look wrong, use --encoding)"
        )
        return encoding

    def _binary(self) -> InputError:
        return InputError(f"{self} is not text, nor any format that hyposel reads; save it as CSV")


def doubt(where: object, question: str, *options: str) -> InputError:
    """Refuse where no reading is likelier, with the option for each."""
    return InputError(f"{where}: {question}; say {' or '.join(options)}")


def _code_page(data: bytes) -> str:
    import charset_normalizer

    matches = charset_normalizer.from_bytes(data, cp_isolation=CODE_PAGES)
    # A few accents fit many code pages equally; the commonest wins unless it makes a mess.
    best = matches.best()
    if best is None:
        return "latin-1"
    common = any("cp1252" in m.could_be_from_charset and m.chaos <= best.chaos for m in matches)
    return "cp1252" if common else best.encoding
