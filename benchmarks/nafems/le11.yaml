title: NAFEMS LE11, a cylinder, taper and sphere under a temperature; the target for the axial stress is -105 MPa
problem: elasticity
domain:
  difference:
    - union:
        - intersection: [{ball: {center: [0, 0], radius: 1.4}}, {box: [[sqrt(0.5), 2], [0, 0.7]]}]
        - polygon: [[sqrt(0.5), 0.7], [sqrt(1.47), 0.7], [1, 1.39], [1, 1.79], [sqrt(0.5), 1.79]]
    - ball: {center: [0, 0], radius: 1}
plane: axisymmetric
material: {young: 210e3, poisson: 0.3, expansion: 2.3e-4}
temperature: x + y
boundary: [{side: [ymin, ymax], displacement: [free, 0]}]
evaluate: {at: [[1, 0]]}
