"""What a claim is, how it is run and how it is reported. The claims are in `walshexact_proofs`."""
