"""What a solver may follow of a claim's code, and the copies of that code that it runs."""
