# lotlife holds its own lock, which the system frees after a crash, and checks its own receipts,
# so a killed build needs neither --unlock nor any other flag to resume.
nolock: true
rerun-incomplete: true
rerun-triggers: mtime
keep-going: true
scheduler: greedy
