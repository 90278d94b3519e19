"""Tell a file's format from its content."""

import io
import re
import zipfile

from hyposel_ref.errors import InputError
from hyposel_ref.readers.expected import Expected
from hyposel_ref.readers.formats import delimited, records, workbooks
from hyposel_ref.readers.grid import Grid
from hyposel_ref.readers.source import CONTROL, MAX_BYTES, TOO_LARGE, Source

UNPACK, EXPORT = "unpack it first", "save the data as CSV"
BINARY = re.compile(CONTROL.pattern + rb"|\0{8}")
UNREAD_BYTES = {
    rb"\x1f\x8b": f"compressed with gzip, or an R data file; {UNPACK}, or {EXPORT}",
    rb"BZh[1-9]1AY": f"compressed with bzip2; {UNPACK}",
    rb"\xfd7zXZ": f"compressed with xz; {UNPACK}",
    rb"\x28\xb5\x2f\xfd": f"compressed with Zstandard; {UNPACK}",
    rb"7z\xbc\xaf|Rar!\x1a|.{257}ustar": f"a 7z, RAR or tar archive; {UNPACK}",
    rb"%PDF": f"a PDF; {EXPORT}",
    rb"\x89HDF|CDF[\x01\x02]": f"an HDF5 or NetCDF file; {EXPORT}",
    rb"SQLite format 3": f"an SQLite database; {EXPORT}",
    rb"ARROW1|FEA1|\xff{4}.{4}\x10\0": f"an Arrow or Feather file; {EXPORT} or Parquet",
    rb"ORC[\0-\x1f].*\0|Obj\x01": f"an ORC or Avro file; {EXPORT} or Parquet",
    rb"\$FL[23]": f"an SPSS file; {EXPORT}",
    rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\0": f"a Stata file; {EXPORT}",
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*": f"a SAS file; {EXPORT}",
    rb"RD[XAB][23]\n|X\n\0\0": f"an R data file; {EXPORT}",
    rb"MATLAB [57]\.": f"a MATLAB file; {EXPORT}",
    rb"\x80[\x02-\x05]": f"a Python pickle, which is never opened; {EXPORT}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": f"a picture; {EXPORT}",
}
UNREAD_TEXT = {
    r"<(!doctype html|html|table|head|body|meta|div)\b": f"an HTML page; {EXPORT}",
    r"<\?xml|<\w+[^<>\n]*>\s*<\w": f"XML; {EXPORT}",
    r"%PDF-\d": f"a PDF; {EXPORT}",
    r"\{\\rtf": f"rich text (RTF); {EXPORT}",
    r"(%.*\n|\n)*@relation\b": f"a Weka ARFF file; {EXPORT}",
}
UNREAD_MEMBERS = {
    r"xl/workbook\.bin": "a binary Excel workbook (.xlsb); save it as .xlsx",
    r"word/.*|ppt/.*": f"a Word or PowerPoint file; {EXPORT}",
    r"Index/.*\.iwa": "an Apple Numbers file; export it as .xlsx or CSV",
    r".*\.npy": "a NumPy archive (.npz); save one array as .npy",
    r".*": f"a ZIP archive; {UNPACK}",
}


def stored_grid(source: Source) -> Grid | None:
    """Return the cells of a file that is not text. Refuse, by name, a format that is not read."""
    if source.data.startswith(b"PK\x03\x04"):
        return _from_archive(source)
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        return workbooks.read_xls(source)
    if source.data.startswith(b"PAR1") and CONTROL.search(source.data):
        return records.read_parquet(source)
    for start, what in UNREAD_BYTES.items():
        # A text may start with the same letters, as in a column called FEA1.
        if re.match(start, source.data[:300], re.DOTALL) and BINARY.search(source.data):
            raise InputError(f"{source} is {what}")
    return None


def text_grid(source: Source, expected: Expected) -> Grid:
    """Return the cells of a text file."""
    start = source.text[:2000].lstrip()
    for pattern, what in UNREAD_TEXT.items():
        # Markup closes its tags, unlike a header such as <DATE> <OPEN>.
        if re.match(pattern, start, re.I) and (start[0] != "<" or re.search("</|/>", source.text)):
            raise InputError(f"{source} is {what}")
    if source.delimiter is None and records.is_json(source):
        return records.read_json(source)
    return delimited.read_delimited(source, expected)


def _from_archive(source: Source) -> Grid:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise InputError(f"{source} is no readable .xlsx or .ods workbook: {error}") from error
    names = archive.namelist()
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise InputError(f"{source} unpacks to over 4 GiB; {TOO_LARGE}")
    if any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in names):
        return workbooks.read_xlsx(source, archive)
    if "content.xml" in names:
        return workbooks.read_ods(source)
    kinds = (w for p, w in UNREAD_MEMBERS.items() if any(re.fullmatch(p, n) for n in names or [""]))
    raise InputError(f"{source} is {next(kinds)}")
