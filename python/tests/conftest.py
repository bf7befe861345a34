import os

import pytest
from paper import FIXTURES

import moriscope

# Else importing CYTools asks the network for a newer version.
os.environ["CYTOOLS_NO_UPDATE_CHECK"] = "1"


@pytest.fixture(scope="session")
def model() -> moriscope.Model:
    """The paper's Example 1, fitted with no hints."""
    return moriscope.fit(FIXTURES / "paper-1.csv")
