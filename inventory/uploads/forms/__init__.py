"""What an officer tells an upload."""
