title: NAFEMS LE10, a thick plate under pressure; the target for the stress yy is -5.38 MPa
problem: elasticity
domain:
  extrude:
    base:
      intersection:
        - box: [[0, 4], [0, 4]]
        - difference:
            - curve: {x: 3.25*cos(s), y: 2.75*sin(s), s: [0, 2*pi]}
            - curve: {x: 2*cos(s), y: sin(s), s: [0, 2*pi]}
    z: [-0.3, 0.3]
material: {young: 210e3, poisson: 0.3}
boundary:
  - {side: zmax, pressure: 1}
  - {side: zmin, pressure: 0}
  - {side: xmin, displacement: [0, free, free]}
  - {side: ymin, displacement: [free, 0, free]}
  - {where: (x/3.25)^2 + (y/2.75)^2 > 0.9 and abs(z) < 0.01, displacement: [0, 0, 0]}
  - {where: (x/3.25)^2 + (y/2.75)^2 > 0.9, displacement: [0, 0, free]}
evaluate: {at: [[2, 0, 0.3]]}
