"""Tables as UTF-8 CSV at full precision, which a spreadsheet can open without running anything."""

from collections import deque
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

# Text that a spreadsheet would take for a formula gains an apostrophe. So does such text behind
# apostrophes of its own, which makes the step reversible.
_FORMULA = r"('*\s*[=+\-@])"
_CHUNK_ROWS = 20_000
_THREADS = 2
_TYPES = {"text": pa.string(), "number": pa.float64(), "integer": pa.int64(), "flag": pa.bool_()}


def column_types(table: pd.DataFrame) -> dict[str, str]:
    kinds = {"f": "number", "i": "integer", "u": "integer", "b": "flag"}
    inferred = table.infer_objects().dtypes
    return {str(name): kinds.get(dtype.kind, "text") for name, dtype in inferred.items()}


def csv_chunks(table: pd.DataFrame) -> Iterator[bytes]:
    """The file in pieces, so that a large table is never held twice."""
    types = column_types(table)
    yield _header(list(types))
    with ThreadPoolExecutor(_THREADS) as pool:
        pending: deque[Future[bytes]] = deque()
        for start in range(0, len(table), _CHUNK_ROWS):
            pending.append(pool.submit(_rows, table.iloc[start : start + _CHUNK_ROWS], types))
            if len(pending) > _THREADS:
                yield pending.popleft().result()
        yield from (chunk.result() for chunk in pending)


def read_csv(path: Path, types: Mapping[str, str]) -> pd.DataFrame:
    """The table that `csv_chunks` was given."""
    table = pyarrow.csv.read_csv(
        path,
        pyarrow.csv.ReadOptions(column_names=list(types), skip_rows_after_names=1),
        pyarrow.csv.ParseOptions(newlines_in_values=True, ignore_empty_lines=False),
        pyarrow.csv.ConvertOptions(column_types={name: _TYPES[types[name]] for name in types}),
    )
    columns = [
        pc.replace_substring_regex(column, f"^'{_FORMULA}", r"\1") if kind == "text" else column
        for column, kind in zip(table.columns, types.values(), strict=True)
    ]
    return pa.table(columns, names=list(types)).to_pandas()


def _header(names: list[str]) -> bytes:
    inert = _inert(pd.Series(names, dtype="str")).to_pylist()
    return pd.DataFrame(columns=inert).to_csv(index=False, lineterminator="\n").encode()


def _rows(table: pd.DataFrame, types: Mapping[str, str]) -> bytes:
    columns = [
        _inert(column) if kind == "text" else pa.array(column, _TYPES[kind], from_pandas=True)
        for (_, column), kind in zip(table.items(), types.values(), strict=True)
    ]
    sink = pa.BufferOutputStream()
    options = pyarrow.csv.WriteOptions(include_header=False, batch_size=4096)
    pyarrow.csv.write_csv(pa.table(columns, names=list(types)), sink, options)
    return sink.getvalue().to_pybytes()


def _inert(column: pd.Series) -> pa.Array:
    # Names repeat, so each distinct one is looked at once.
    codes, distinct = pd.factorize(column)
    words = pa.array(pd.Index(distinct).astype("str"), pa.string())
    safe = pc.replace_substring_regex(words, f"^{_FORMULA}", r"'\1")
    return safe.take(pa.array(codes, mask=codes < 0))
