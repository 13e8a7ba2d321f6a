"""From spreadsheets and instrument exports to SI tables that remember their cells."""

from glcpipe.ingest.files import read_sheets
from glcpipe.ingest.reader import read_study, read_table
from glcpipe.ingest.sheet import Sheet
from glcpipe.ingest.template import write_template

__all__ = ["Sheet", "read_sheets", "read_study", "read_table", "write_template"]
