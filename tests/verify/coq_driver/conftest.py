import pytest

from verify.coq_driver.development import HOW_TO_GET_COQ, find_coq


@pytest.fixture(autouse=True)
def coq(request):
    if not request.config.getoption("--coq"):
        how = "" if find_coq() else f" {HOW_TO_GET_COQ}"
        pytest.skip(f"the Coq proofs are checked only with --coq, which takes some minutes.{how}")
    assert find_coq(), HOW_TO_GET_COQ
