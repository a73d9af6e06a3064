"""Trees as HTML, for notebooks. All text is escaped."""

from collections.abc import Callable, Hashable, Sequence
from html import escape
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)

# A larger drawing would only make the browser slow.
MAX_NODES = 2000
MAX_DEPTH = 100


def preformatted(text: str) -> str:
    """Plain text, as it would be printed."""
    return f"<pre>{escape(text)}</pre>"


def tree(
    roots: Sequence[Node],
    children: Callable[[Node], Sequence[Node]],
    text: Callable[[Node], str],
    open_levels: int,
) -> str:
    """Nodes that fold open. One that comes again is drawn without its children."""
    drawn = _first_levels(roots, children)
    expanded: set[Node] = set()

    def draw(nodes: Sequence[Node], depth: int) -> str:
        parts = []
        for node in nodes:
            if node not in drawn or depth > MAX_DEPTH:
                continue
            elif node in expanded or not children(node):
                parts.append(f"<div>{escape(text(node))}</div>")
                continue
            expanded.add(node)
            start = "<details open>" if depth < open_levels else "<details>"
            inner = draw(children(node), depth + 1)
            parts.append(f"{start}<summary>{escape(text(node))}</summary>{inner}</details>")
        if len(parts) < len(nodes):
            parts.append(f"<div><i>and {len(nodes) - len(parts):,} more</i></div>")
        return f'<div style="margin-left: 1.5em">{"".join(parts)}</div>'

    return draw(roots, 0)


def _first_levels(roots: Sequence[Node], children: Callable[[Node], Sequence[Node]]) -> set[Node]:
    """The nodes nearest to the roots, as many as are drawn."""
    order = list(roots[:MAX_NODES])
    seen = set(order)
    for node in order:
        for child in children(node):
            if child not in seen and len(seen) < MAX_NODES:
                seen.add(child)
                order.append(child)
    return seen
