"""What the book itself needs.

`datasets` holds its series, `checks` the comparison by which it proves its numbers, `handouts`
the copies of its chapters and coursework, and `cli` the `arlib` command.
"""
