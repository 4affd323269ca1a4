# The temperature at a depth below a surface that is suddenly heated, from its Laplace transform.
# Bromwich's line is bent to the left, around the branch cut; the result is erfc(depth/(2*sqrt(time))).
title: An inverse Laplace transform along a contour
problem: oscillatory-integral
parameters: {depth: 1, time: 2}
domain: {path: [{toward: -1 - i}, 1/time, {toward: -1 + i}]}
amplitude: exp(x*time - depth*sqrt(x))/(2*pi*i*x)
