"""The page's work file, and the table of labels and coordinates that goes with a graph there."""

import csv
import io
import json

from ._engine import JSON
from ._files import Source


def with_nodes(source: Source) -> tuple[JSON, bytes]:
    """Return what the engine needs to load a source with its table of nodes. A file has its own names and places."""
    params: JSON = {"name": source.name, "options": source.options}
    if source.names.nodes is None:
        return params, source.data
    columns = {"id": range(len(source.names.nodes)), "label": source.names.nodes, **source.about}
    columns["label"] = [" ".join(str(label).split()) for label in columns["label"]]
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([columns, *zip(*columns.values(), strict=True)])
    table = text.getvalue().encode(errors="replace")
    return params | {"nodes": {"name": "nodes.csv", "size": len(table)}}, source.data + table


def work_file(source: Source, title: str) -> bytes:
    """Return version 4 of the format that docs/page.md describes."""
    params, data = with_nodes(source)
    if source.names.nodes is not None:
        params["name"] = title
    files = [{"key": "graph", "id": "graph", "name": params["name"], "size": len(data)}]
    work = {"version": 4, "view": "explore", "source": params, "views": {}, "files": files}
    state = json.dumps(work, default=lambda number: number.item()).encode()
    return b"TwoForest work %d\n" % len(state) + state + data
