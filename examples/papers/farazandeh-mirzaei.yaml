title: Farazandeh and Mirzaei (2021), equation (17), Runge's function
problem: interpolation
parameters: {degree: 1}    # with 2, the quotient holds the function exactly
domain: {box: [[-1, 1], [-1, 1]]}
function: 1/(1 + 25*(x^2 + y^2))
nodes: {halton: 6561}
method: {name: rational-pu, basis: {name: rbf, kernel: {name: polyharmonic, power: 3}, degree: degree}}
evaluate: {grid: [60, 60]}
exact: 1/(1 + 25*(x^2 + y^2))
