"""Bytes to text, text to tables, tables to a typed survey."""
