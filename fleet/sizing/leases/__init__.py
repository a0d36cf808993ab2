"""Decides what to do as each lease ends. The way in is `leases.leases`."""
