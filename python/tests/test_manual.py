import os
import re
from pathlib import Path

CHECKOUT = Path(os.environ.get("SUBSUMER_CHECKOUT", Path(__file__).parents[2]))


def test_the_examples_of_the_manual_hold(monkeypatch):
    monkeypatch.chdir(CHECKOUT)
    page = CHECKOUT / "docs/python.md"
    examples = re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    for example in examples:
        exec(example, {"__name__": "example"})
