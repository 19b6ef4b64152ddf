"""Columns of times: their spellings, their values, and the regular grid that they lie on."""
