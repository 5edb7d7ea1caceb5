"""Tables of no known layout: the officer says once what they hold, and they are recognised thereafter."""
