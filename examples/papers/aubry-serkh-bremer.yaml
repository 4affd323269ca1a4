title: Aubry, Serkh and Bremer, section 6.4, a Hankel function on a square without its corner
problem: oscillatory-integral
parameters: {omega: 2^5, d: 0.1}     # 1.969329955898387e-3 - 7.714689767351028e-3i, by Green's identity and Gauss panels
domain: {difference: [{box: [[0, 1], [0, 1]]}, {box: [[0, d], [0, d]]}]}
amplitude: exp(x + y)
oscillator: hankel1(0, omega*sqrt(x^2 + y^2))
method: levin-tsvd
