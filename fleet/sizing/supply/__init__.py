"""What `plan` and `leases` share: which car may serve which pool, the solver, and a recheck."""
