title: NAFEMS LE1, an elliptic membrane; the target for the stress yy is 92.7 MPa
problem: elasticity
domain:
  intersection:
    - box: [[0, 4], [0, 4]]
    - difference:
        - curve: {x: 3.25*cos(s), y: 2.75*sin(s), s: [0, 2*pi]}
        - curve: {x: 2*cos(s), y: sin(s), s: [0, 2*pi]}
plane: stress
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: xmin, displacement: [0, free]}
  - {side: ymin, displacement: [free, 0]}
  - {where: (x/3.25)^2 + (y/2.75)^2 > 0.9, pressure: -10}
evaluate: {at: [[2, 0]]}
