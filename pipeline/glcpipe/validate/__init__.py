"""The Great Expectations suites that gate a run."""
