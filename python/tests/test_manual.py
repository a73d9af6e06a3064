import os
import re
from pathlib import Path

import pytest

CHECKOUT = Path(os.environ.get("SUBSUMER_CHECKOUT", Path(__file__).parents[2]))
PAGES = [CHECKOUT / "README.md", CHECKOUT / "docs/python.md"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_the_manual_hold(page, monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    examples = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    for example in examples:
        exec(example, {"__name__": "example"})
