"""The language in which a claim is written, and the inputs that a claim ranges over.

`claiming` has `@claim`, `assume` and `conclude`. `parameters` reads a claim's signature, and
`kinds` says what each kind of parameter ranges over. A new kind of parameter goes into `kinds`.
"""
