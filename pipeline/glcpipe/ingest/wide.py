"""Headers that hold data: solutes, replicates or temperatures across the top."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from glcpipe.ingest.headers import Heading, fits, heading, splits
from glcpipe.ingest.region import NUMERIC, Region
from glcpipe.schema.measurements import RETENTION
from glcpipe.units import Dimension, UnitError, parse_quantity

_REPLICATE_SUFFIX = re.compile(r"[ _#]+(?:rep\w* ?)?\(?[1-9]\)?$", re.IGNORECASE)
_REPLICATE_LABEL = re.compile(
    r"(?i)(t_?r?|rt|inj\w*|rep\w*|trial|no|#)?[ ._#]*[1-9](st|nd|rd|th)?"
    r"|i{1,3}|[a-e]|first|second|third"
)
_STATISTIC = r"\b(mean|average|avg|median|r?sd|std\w*|dev\w*)\b"
# Other things that end in a unit of time: "mean [s]", "injection time [min]", "0.2 mL/min".
_NO_SOLUTE = re.compile(rf"(?i){_STATISTIC}|\b(time|duration)\b|(\b|\d)(ml|cc|cm[3³]|k|°c)$")
_AT_TEMPERATURE = re.compile(
    r"(.*?)[\s(\[,]*(?:(?:at|@|T ?=)\s*)?(?<![\d.,])(-?\d+(?:[.,]\d+)?\s*(?:K|[°º]\s?C))[)\]]?(.*)"
)
_REDUCED = ("gamma", "omega", "vg", "vg0")


def with_second_row(region: Region, below: Sequence[str]) -> Region:
    """One header of times that spans several columns, labelled by replicate or solute below."""
    times = _time_columns(region)
    if len(times) != 1 or not below:
        return region
    (first,) = times
    last = first + 1
    while last < len(below) and below[last] and not region.headers[last]:
        last += 1
    span = range(first, last)
    # The other headers stand over a blank, or are merged down.
    others = (below[at] in ("", region.headers[at]) for at in region.headings if at != first)
    if len(span) < 2 or not below[first] or not all(others):
        return region
    labelled = [at for at in span if not _NO_SOLUTE.search(below[at])]
    solutes = {}
    if "solute" not in region.names and not any(re.match(NUMERIC, below[at]) for at in span):
        solutes = {at: (_REPLICATE_SUFFIX.sub("", below[at]), region.start, at) for at in labelled}
    elif not all(_REPLICATE_LABEL.fullmatch(below[at]) for at in labelled):
        return region
    headings = {at: each for at, each in region.headings.items() if at != first}
    return replace(
        region,
        headers=[below[at] if at in span else text for at, text in enumerate(region.headers)],
        headings=headings | dict.fromkeys(labelled, region.headings[first]),
        solutes=solutes,
        start=region.start + 1,
    )


def with_temperatures_across(region: Region) -> Region:
    """Results headed `gamma (298.15 K)`, or `298.15 K` with the quantity in the row above."""
    headings, temperatures = dict(region.headings), {}
    above = ""
    for column, header in enumerate(region.headers):
        if region.header_row:
            above = region.sheet.columns[column][region.header_row - 1].as_py() or above
        if not (parts := _AT_TEMPERATURE.fullmatch(header)):
            continue
        found = heading((parts[1] + parts[3]).strip() or above, region.spec)
        if found and found.field.name in _REDUCED:
            with suppress(UnitError):
                kelvin = parse_quantity(parts[2].replace(",", "."), Dimension.TEMPERATURE)
                # "Vg (0 °C)" more likely names the reference state than the column's temperature.
                if found.field.name in ("gamma", "omega") or abs(kelvin - 273.15) > 0.2:
                    headings[column], temperatures[column] = found, kelvin
    return replace(region, headings=headings, temperatures=temperatures)


def with_solutes_across(region: Region) -> Region:
    """Times headed `hexane [min]`, or with the name or the unit in the row above."""
    time, row = RETENTION["retention_time"], region.header_row
    headings, solutes = dict(region.headings), {}
    above, above_column = "", 0
    for column, (header, over) in enumerate(
        zip(region.headers, region.sheet.row(row - 1) or [""] * len(region.headers), strict=True)
    ):
        if over:
            above, above_column = over, column
        own, title = headings.get(column), heading(above, RETENTION)
        if (
            own
            and own.field is time
            and above
            and not title
            and above_column not in region.headings.keys() - _time_columns(region)
        ):
            solutes[column] = (above, row - 1, above_column)
        elif header and not own:
            name, unit = next(
                (
                    (name, unit)
                    for name, unit, marked in splits(header)
                    if marked and fits(unit, time)
                ),
                (header, ""),
            )
            unit = unit or (title.unit if title and title.field is time else "")
            if unit:
                name = re.sub(
                    r"(?i)^(t_?r|rt|retention time)\d?[ _:]+|[ _,]+(t_?r|rt|retention time) ?\d?$",
                    "",
                    name,
                )
            if unit and not _NO_SOLUTE.search(name):
                headings[column] = Heading(time, unit, fits(unit, time))
                solutes[column] = (_REPLICATE_SUFFIX.sub("", name).strip(), row, column)
    return replace(region, headings=headings, solutes=solutes)


def _time_columns(region: Region) -> set[int]:
    return {
        column for column, each in region.headings.items() if each.field.name == "retention_time"
    }
