"""Which cars: the rules of fit, the solver, and the recheck that `plan` and `leases` share."""
