"""Each input table, declared once."""
