"""One document model, written as HTML, PDF and files for journals."""

from glcpipe.report.findings import findings_section, findings_table
from glcpipe.report.folder import check_destination
from glcpipe.report.manifest import OutputError, stored_manifest, stored_table
from glcpipe.report.publishing import publish, publish_study

__all__ = [
    "OutputError",
    "check_destination",
    "findings_section",
    "findings_table",
    "publish",
    "publish_study",
    "stored_manifest",
    "stored_table",
]
