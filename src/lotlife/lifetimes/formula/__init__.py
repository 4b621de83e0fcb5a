"""A CDF typed as text: parsed as data, never run as code."""
