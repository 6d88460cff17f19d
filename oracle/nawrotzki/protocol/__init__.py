"""Both sides of the line protocol: the server, and the client of a program under test."""
