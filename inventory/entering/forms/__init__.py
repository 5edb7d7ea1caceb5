"""The grid's and an entry's forms, built from the methods' declarations."""
