# An exothermic reaction in a catalyst pellet (Weisz and Hicks, 1962): a reactant in mol/m^3 beside a temperature in kelvin.
# Whatever the rate, T - 500 = heat*D/k*(20 - c) everywhere (Prater, 1958); and flows gives the reactant that the pellet uses.
title: Hot spot in a catalyst pellet
problem: pde
parameters: {D: 1e-6, k: 0.1, heat: 2e5}
define: {rate: 2*c*exp(8000*(1/500 - 1/T))}
domain: {ball: {center: [0, 0], radius: 0.002}}
fields: [c, T]
diffusion: [D, k]
reaction: [-rate, heat*rate]
guess: [20, 500]
boundary: [{value: [20, 500]}]
tolerance: 1e-3
evaluate: {at: [[0, 0], [0.0015, 0]]}
