"""Instrument exports, turned into rows of the retention table."""

from glcpipe.ingest.instruments.importer import Imported, import_exports
from glcpipe.ingest.instruments.selection import Choices, Selection

__all__ = ["Choices", "Imported", "Selection", "import_exports"]
