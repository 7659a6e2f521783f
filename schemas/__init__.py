"""What a valid table is: columns, units, words and pandera schemas. Only `api` is public."""
