"""Bytes to cells and back: xlsx, xls, ods and text, and the numbers typed in them."""
