"""What the library gives back: dicts and lists that also print, plot and save themselves."""
