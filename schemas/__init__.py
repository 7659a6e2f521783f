"""What a valid table is: columns, units, vocabularies and their pandera schemas. Internal."""
