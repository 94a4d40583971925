"""What every request passes through: middleware, limits and error replies."""
