"""What a file's rows would change, and the preview of that."""
