"""The algorithms of M. T. Islam, Approximation Algorithms for Minimum Knapsack Problem (2009)."""
