"""What a submission's content holds, and how each released format of it is read. No Django."""
