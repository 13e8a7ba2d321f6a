"""From spreadsheets and instrument exports to SI tables that remember their cells."""
