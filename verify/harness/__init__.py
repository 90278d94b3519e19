"""What checks are run on: instances, fake oracles, brute-force definitions and transcripts."""
