"""Read a file of candidates, of either kind."""

from collections import Counter
from collections.abc import Iterator

from hyposel_ref.candidates.real_line.line import LineCandidates
from hyposel_ref.readers import mass_table
from hyposel_ref.readers.formats.delimited import lines_of
from hyposel_ref.readers.formats.recognise import stored_grid, text_grid
from hyposel_ref.readers.mass_table import MassTable
from hyposel_ref.readers.named_list import Line, is_named_list, read_named_list
from hyposel_ref.readers.reading import Reading
from hyposel_ref.readers.source import Source


def read_candidates(source: Source) -> tuple[LineCandidates | MassTable, Reading]:
    """Return distributions by name, or a table of masses, with what was read."""
    if source.is_array:
        table = mass_table.read_array(source)
        return table, table.reading
    grid = stored_grid(source)

    def lines() -> Iterator[Line]:
        if grid:
            return ((place, " ".join(row[: grid.implied_index])) for place, row in grid.lines())
        return enumerate(lines_of(source.text), 1)

    if is_named_list(line for line in lines() if line[0] > source.skip):
        reading = Reading(grid.sheet, skipped=Counter(blank=grid.blank_rows)) if grid else Reading()
        return read_named_list(lines(), source, reading), reading
    table = mass_table.read_mass_table(grid or text_grid(source, mass_table.EXPECTED), source)
    return table, table.reading
