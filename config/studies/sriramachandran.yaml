title: "Sriramachandran and Palanivel: exponentiated inverse Rayleigh"
paper: sriramachandran
distributions:
  - name: exponentiated_inverse_rayleigh
    shape: {alpha: 2, beta: 1}
  - name: exponentiated_inverse_rayleigh
    shape: {alpha: 1, beta: [1, 2]}  # α = β = 1 is for the figure
life: scale
confidence: [0.75, 0.90, 0.95, 0.99]
c: {from: 0, to: 10}
time_ratio: [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 3.5]
life_ratio: [1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 6, 8, 10, 12]
tables: [plans, oc]
