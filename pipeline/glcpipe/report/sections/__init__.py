"""The sections of a study's report, built from its results alone."""
