"""CSV and its relatives: encoding, blocks of rows, cells."""
