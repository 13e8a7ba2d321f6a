"""Why an export cannot be read. The caller adds the file's name."""

from glcpipe.findings import DataError, Finding, Severity

_EXPORT_AGAIN = "Export it again from the instrument's software."


def unreadable(message: str, remedy: str = _EXPORT_AGAIN) -> DataError:
    return DataError([Finding(Severity.ERROR, "export-unreadable", message, remedy)])


def truncated(evidence: str) -> DataError:
    message = f"The file is incomplete: {evidence}."
    return DataError([Finding(Severity.ERROR, "export-truncated", message, _EXPORT_AGAIN)])


def no_time_unit() -> DataError:
    message = "The file does not say in what unit its times are."
    remedy = "Give it with --time-unit min or --time-unit s."
    return DataError([Finding(Severity.ERROR, "export-time-unit", message, remedy)])
