"""Forms built from the methods' declarations."""
