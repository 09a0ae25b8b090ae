"""What every layer shares: angles, units, points, observations, checks and messages."""
