title: Aubry, Serkh and Bremer, section 6.4, a Hankel function on a square without its corner
problem: oscillatory-integral
parameters: {omega: 2^10, d: 0.01}   # 1.065794445958514e-6 - 6.443468475516588e-6i, by Green's identity and Gauss panels
domain: {difference: [{box: [[0, 1], [0, 1]]}, {box: [[0, d], [0, d]]}]}
amplitude: exp(x + y)
oscillator: hankel1(0, omega*sqrt(x^2 + y^2))
method: levin-tsvd
