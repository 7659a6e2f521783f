"""The order of the steps of an audit and a re-check, their partitions, and publishing."""
