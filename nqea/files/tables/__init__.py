"""Spreadsheets as people make them: CSV, TSV and xlsx."""
