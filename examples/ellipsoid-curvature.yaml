# At the end of the axis a, the mean curvature is a*(1/b^2 + 1/c^2)/2: here 1.9219, 1.0035 and 0.5778.
title: Mean curvature of an ellipsoid
problem: surface-operator
domain: {surface: (x/1.5)^2 + y^2 + (z/0.8)^2 - 1, box: [[-1.6, 1.6], [-1.1, 1.1], [-0.9, 0.9]]}
operator: mean-curvature
nodes: {count: 2000}
evaluate: {at: [[1.5, 0, 0], [0, 1, 0], [0, 0, 0.8]]}
