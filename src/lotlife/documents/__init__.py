"""Test plans and test reports to sign, and the blocks of text that they are made of."""
