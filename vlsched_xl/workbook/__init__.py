"""Spreadsheets in and out. These modules import only `model`."""
