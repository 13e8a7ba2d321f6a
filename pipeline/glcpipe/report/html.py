"""The report as one HTML file that needs nothing else."""

import base64
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from glcpipe.report.layout import Node


def html_of(layout: Node) -> bytes:
    return _template().render(layout).encode()


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("glcpipe.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["base64"] = lambda text: base64.b64encode(text.encode()).decode()
    return environment.get_template("report.html")
