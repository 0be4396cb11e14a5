"""Writing with XlsxWriter, a module per sheet."""
