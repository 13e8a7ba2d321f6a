"""Every file that a document becomes."""

from collections.abc import Mapping

import pandas as pd

from glcpipe.report.document import Document


def render(document: Document, tables: Mapping[str, pd.DataFrame]) -> dict[str, bytes]:
    return {}
