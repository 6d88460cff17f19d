"""The JSON formats, version 1: files, the keys of each document, and the documents written.

The values under those keys go to `reading/`, as every other input does.
"""
