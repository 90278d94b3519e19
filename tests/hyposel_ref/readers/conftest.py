import numpy as np
import pytest

from hyposel_ref.cli.file_options import candidate_source, sample_source
from hyposel_ref.cli.main import build_parser
from hyposel_ref.readers.candidates import read_candidates
from hyposel_ref.readers.observations import read_observations


class Files:
    """Reads contents with the options of the command line, and keeps the account and the notes."""

    def _source(self, make, content, options):
        self.options = build_parser().parse_args(
            ["select", "--candidates", "file", "--samples", "file", *options.split()]
        )
        source = make(self.options)
        data = content.encode() if isinstance(content, str) else content
        vars(source).update(data=data, is_file=False)
        self.notes = source.notes
        return source

    def candidates(self, content, options=""):
        found, self.reading = read_candidates(self._source(candidate_source, content, options))
        return found

    def sample(self, content, options="", outcomes=None):
        source = self._source(sample_source, content, options)
        chosen = self.options.column, self.options.counts
        sample, self.reading = read_observations(source, *chosen, outcomes)
        return sample

    def values(self, content, options=""):
        sample = self.sample(content, options)
        return np.repeat(sample.values, sample.counts).tolist()

    def outcomes(self, content, table, options=""):
        """Return how often each of the table's outcomes occurs, and last the unknown ones."""
        outcomes = self.candidates(table).outcomes
        sample = self.sample(content, options, outcomes)
        return np.bincount(sample.values, sample.counts, len(outcomes) + 1).tolist()

    @property
    def skipped(self):
        return dict(+self.reading.skipped)


@pytest.fixture(scope="module")
def files():
    return Files()
