"""Tables, charts and explanations, all read from an inventory's lines."""
