"""The engineering, as pure polars: frames in, frames out. Internal."""
