"""From a lifetime model, a requirement and a test to a plan, and to what that plan gives."""
