"""The methods of a class, by subject. A subset shares those of members, formulas and guesses."""
