"""What citizens read: a county's published years, in plain words and as open data. All of it is from frozen copies."""
