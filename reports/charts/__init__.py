"""What each chart shows, for pages and files alike."""
