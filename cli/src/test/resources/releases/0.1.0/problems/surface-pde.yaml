# u_t + velocity.grad(u) = div(diffusion grad(u)) + reaction + source. Try: --plot u.png --out u.vtk
problem: surface-pde
domain: sphere          # or {surface: formula, box: [[..], [..], [..]]}, or {cloud: points.csv}
diffusion: 0.1
reaction: -u
source: exp(x)*sin(3*y + z)
# initial: z            # with time; without, the problem is steady
# time: {to: 1}
# nodes: {count: 4000}  # without, it refines to the tolerance
tolerance: 1e-8
evaluate: {lonlat: [[0, 90], [121.5, 48]]}
