"""The line protocol: its messages, the server, and the client of a program under test."""
