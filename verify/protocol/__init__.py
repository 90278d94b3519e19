"""The requests and answers that the kit exchanges with a program."""
