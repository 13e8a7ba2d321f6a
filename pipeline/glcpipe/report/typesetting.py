"""Typst's two jobs. The content goes in as data, so nothing in it can be read as markup."""

import struct
import zlib
from functools import cache
from importlib.resources import files

import typst

_DPI = 300
_PICTURE = b"""#set page(width: auto, height: auto, margin: 0pt, fill: white)
#image(bytes(sys.inputs.svg), format: "svg")"""
_PNG_HEADER_END = 33


def typeset(data: str) -> bytes:
    """The PDF of a document in JSON."""
    template = files("glcpipe.report").joinpath("templates", "report.typ").read_bytes()
    # Typst's own fonts give the same pages everywhere, but lack scripts such as Arabic and Chinese.
    foreign = any("\u0590" <= letter < "\u1d00" or letter >= "\u2e80" for letter in set(data))
    return typst.compile(template, font_paths=_fonts(foreign), sys_inputs={"document": data})


def rasterised(svg: bytes) -> bytes:
    """A PNG that states its resolution, which journals check."""
    png = typst.compile(
        _PICTURE, font_paths=_fonts(False), format="png", ppi=_DPI, sys_inputs={"svg": svg.decode()}
    )
    assert isinstance(png, bytes)
    per_metre = round(_DPI / 0.0254)
    chunk = b"pHYs" + struct.pack(">IIB", per_metre, per_metre, 1)
    resolution = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return png[:_PNG_HEADER_END] + resolution + png[_PNG_HEADER_END:]


@cache
def _fonts(with_system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=with_system)
