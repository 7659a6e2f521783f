"""The least that any audit must do: import polars, read the CSV, write it as Parquet."""

import sys

import polars as pl

if __name__ == "__main__":
    pl.read_csv(sys.argv[1], infer_schema_length=10_000).write_parquet(sys.argv[2])
