import os

import pytest

from verify.formal.development import HOW_TO_GET_COQ, find_coq


@pytest.fixture(autouse=True)
def coq():
    if not find_coq() and not os.environ.get("HYPOSEL_REQUIRE_COQ"):
        pytest.skip(f"the Coq proofs are not checked. {HOW_TO_GET_COQ}")
