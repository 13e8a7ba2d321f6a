"""Writes the suites in `schemas/` from the declarations: `python -m glcpipe.validate.export`."""

import json
import pkgutil
from importlib import import_module

from glcpipe import schema
from glcpipe.bundled import bundled_folder
from glcpipe.schema.declaration import TableSpec
from glcpipe.schema.measurements import FLAT
from glcpipe.validate.result_rules import EXCESS_RULES, GAMMA_RULES, OBSERVATION_RULES
from glcpipe.validate.rules import declared_rules
from glcpipe.validate.run_rules import COLUMNS_RULES, RETENTION_RULES


def suite_texts() -> dict[str, str]:
    """Each suite's file name and content."""
    modules = pkgutil.iter_modules(schema.__path__, f"{schema.__name__}.")
    suites = {
        value.name: list(declared_rules(value))
        for module in modules
        for value in vars(import_module(module.name)).values()
        if isinstance(value, TableSpec) and value is not FLAT
    }
    suites["columns"] += COLUMNS_RULES
    suites["retention"] += RETENTION_RULES
    suites["observations"] = list(OBSERVATION_RULES)
    suites["gamma"] = list(GAMMA_RULES)
    suites["excess"] = list(EXCESS_RULES)
    return {
        f"{name}.json": json.dumps(
            {"name": name, "expectations": rules}, indent=1, ensure_ascii=False
        )
        + "\n"
        for name, rules in suites.items()
    }


if __name__ == "__main__":
    for file_name, text in suite_texts().items():
        (bundled_folder("schemas") / file_name).write_text(text, encoding="utf-8", newline="\n")
