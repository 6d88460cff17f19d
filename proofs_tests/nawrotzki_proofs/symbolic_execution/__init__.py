"""What it takes to run ordinary Python on symbolic masses.

`screening` decides whether a solver may follow a claim's code, by the lists in `allowed`.
`rebinding` makes the copies of that code which a solver runs, and `contracted` puts the reference's
contracts on those copies. `views` finds out what a claim can see of how its input is stored.
`core` and `sources` look up the functions of the trusted core and their source.
"""
