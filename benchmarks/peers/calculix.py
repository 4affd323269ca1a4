"""Gmsh meshes a part's exact shape with quadratic tetrahedra, graded toward a point, and CalculiX solves on them.

    python3 calculix.py PART REFERENCE    prints the seconds of both programs, the unknowns and the relative error
    python3 calculix.py PART              prints the unknowns and the result on each mesh of the series, to find a reference

The seconds are those of the coarsest mesh of a series that is within 1 % of the reference, and of the next finer one,
which confirms it. The time of this script, which writes the loads, is not counted.
"""
import math
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "parts"
STEP = 1.5  # the ratio of the element sizes from one mesh to the next
EPS = 1e-4

# The corners and midpoints of a C3D10's faces, in CalculiX's order; they turn about the inward normal.
FACES = ((0, 1, 2, 4, 5, 6), (0, 3, 1, 7, 8, 4), (1, 3, 2, 8, 9, 5), (2, 3, 0, 9, 7, 6))

# Six points of degree 4 on the triangle of area 1/2 (Strang and Fix, 1973).
RULE = [(s, t, w / 2) for a, w in ((0.445948490915965, 0.223381589678011), (0.091576213509771, 0.109951743655322))
        for s, t in ((a, a), (1 - 2 * a, a), (a, 1 - 2 * a))]


@dataclass
class Part:
    """A face takes the first condition whose test all its nodes pass."""
    points: list      # where the stress or the temperature is wanted
    far: float        # the element size of the coarsest mesh
    near: float       # the same at the points
    conditions: list  # (test, "held" | "traction" | "flux" | "film", a function of point and normal, or a film's ambient and coefficient)
    conductivity: float = 0  # if 0, the part is elastic steel
    imprints: list = field(default_factory=list)  # surfaces of Gmsh that the mesh must follow
    modes: int = 0


def pressure(amount):
    return lambda x, n: [-amount(*x) * c for c in n]


FILLET = 13 - 5 / math.sqrt(2)
PARTS = {
    "plate": Part([(50, 25, 5)], 18, 0.7, [
        (lambda x, y, z: x < EPS, "held", None),
        (lambda x, y, z: x > 100 - EPS, "traction", lambda x, n: (100, 0, 0))]),
    "bracket": Part([(FILLET, 20, FILLET)], 14, 0.7, [
        (lambda x, y, z: math.hypot(x - 40, abs(y - 20) - 10) < 4 + EPS, "held", None),
        (lambda x, y, z: z > 60 - EPS, "traction", lambda x, n: (-1000 / 320, 0, 0))]),
    "lug": Part([(10, 0, 40)], 14, 1.2, [
        (lambda x, y, z: z < EPS, "held", None),
        (lambda x, y, z: math.hypot(x, z - 40) < 10 + EPS, "traction", pressure(lambda x, y, z: 100 / (3 * math.pi) * max(z - 40, 0)))]),
    "shaft": Part([(42 - 2 * math.sin(math.pi / 12), 0, 12 - 2 * math.cos(math.pi / 12))], 12, 0.4, [
        (lambda x, y, z: x < EPS, "held", None),
        (lambda x, y, z: x > 100 - EPS, "traction", lambda x, n: (0, 0, -10 / math.pi))]),
    "heat-sink": Part([(0, 0, 0)], 18, 6, [
        (lambda x, y, z: z < EPS and max(abs(x), abs(y)) < 10 + EPS, "flux", lambda x, n: [0.15]),
        (lambda x, y, z: z < EPS, "flux", lambda x, n: [0]),
        (lambda x, y, z: True, "film", (0, 4e-5))], conductivity=0.2, imprints=["Rectangle(%d) = {-10, -10, 0, 20, 20};"]),
    "tube": Part([(50, 0, 70)], 12, 6, [
        (lambda x, y, z: z < EPS, "held", None),
        (lambda x, y, z: math.hypot(x, y) < 50.2, "traction", pressure(lambda x, y, z: 2))]),
    "hook": Part([(0, 20, 0)], 10, 3, [
        (lambda x, y, z: y < -60 + EPS, "held", None),
        (lambda x, y, z: x < 0 and y < -20 + EPS, "traction", lambda x, n: (0, 5, 0))]),
    "elbow": Part([(50 / math.sqrt(2), 50 / math.sqrt(2), 20)], 10, 3, [
        (lambda x, y, z: y < -40 + EPS, "held", None),
        (lambda x, y, z: x < -40 + EPS, "traction", lambda x, n: (0, -10, 0))]),
    "channel": Part([(50, 6, 1)], 12, 0.7, [
        (lambda x, y, z: x < EPS, "held", None),
        (lambda x, y, z: x > 100 - EPS, "traction", lambda x, n: (30, 0, 0))]),
    "manifold": Part([(35, 0, 13)], 14, 0.7, [
        (lambda x, y, z: z < -20 + EPS, "held", None),
        (lambda x, y, z: math.hypot(y, z) < 8.05 or math.hypot(x - 30, y) < 5.05, "traction", pressure(lambda x, y, z: 50))]),
    "cold-plate": Part([(0, 0, 0)], 10, 4, [
        (lambda x, y, z: z < EPS and abs(x) < 15 + EPS and abs(y) < 10 + EPS, "flux", lambda x, n: [0.4]),
        (lambda x, y, z: math.hypot(abs(y) - 12, z - 5) < 3.05, "film", (20, 5e-3))],
        conductivity=0.2, imprints=["Rectangle(%d) = {-15, -10, 0, 30, 20};"]),
}


def timed(command, folder):
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, capture_output=True, check=True, env={"OMP_NUM_THREADS": str(os.cpu_count()), **os.environ})
    return time.perf_counter() - start


def mesh(shape, part, level, folder):
    """The seconds, the nodes by their numbers, and the nodes of each element."""
    lines = [f'Include "{shape}";']
    lines += [f"Point({9000 + k}) = {{{x!r}, {y!r}, {z!r}}};" for k, (x, y, z) in enumerate(part.points)]
    lines += [surface % (9000 + k) for k, surface in enumerate(part.imprints)]
    tools = [f"Point{{{9000 + k}}};" for k in range(len(part.points))] + [f"Surface{{{9000 + k}}};" for k in range(len(part.imprints))]
    size = str(part.far)
    for x, y, z in part.points:
        size = f"Min({size}, {part.near} + 0.6*Sqrt((x - ({x:.6f}))^2 + (y - ({y:.6f}))^2 + (z - ({z:.6f}))^2))"
    lines += [f"BooleanFragments{{Volume{{:}}; Delete;}}{{{' '.join(tools)} Delete;}}",
              f'Field[1] = MathEval; Field[1].F = "{size}/{STEP ** level}"; Background Field = 1;',
              f"Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromCurvature = {10 + 2 * level};",
              "Mesh.ElementOrder = 2; Mesh.HighOrderOptimize = 1;"]
    (folder / "part.geo").write_text("\n".join(lines) + "\n")
    seconds = timed(["gmsh", "-3", "part.geo", "-o", "part.inp"], folder)
    nodes, elements, section = {}, [], ""
    for line in (folder / "part.inp").read_text().replace(", \n", ", ").splitlines():
        if line.startswith("*"):
            section = line
        elif section == "*NODE":
            nodes[int(line.split(",")[0])] = tuple(map(float, line.split(",")[1:]))
        elif "C3D10" in section:
            elements.append([int(word) for word in line.split(",")[1:]])
    return seconds, {k: nodes[k] for k in sorted({k for element in elements for k in element})}, elements


def boundary(elements):
    """The element, the side and the six nodes of each face that only one element has."""
    faces = {}
    for number, element in enumerate(elements, 1):
        for side, local in enumerate(FACES, 1):
            face = [element[k] for k in local]
            if faces.pop(frozenset(face[:3]), None) is None:
                faces[frozenset(face[:3])] = number, side, face
    return faces.values()


def add_load(face, nodes, density, loads):
    def combine(weights):
        return [sum(w * nodes[k][a] for w, k in zip(weights, face)) for a in range(3)]

    for s, t, weight in RULE:
        r = 1 - s - t
        shapes = r * (2 * r - 1), s * (2 * s - 1), t * (2 * t - 1), 4 * r * s, 4 * s * t, 4 * t * r
        p = combine((1 - 4 * r, 4 * s - 1, 0, 4 * (r - s), 4 * t, -4 * t))
        q = combine((1 - 4 * r, 0, 4 * t - 1, -4 * s, 4 * s, 4 * (r - t)))
        outward = [q[a - 2] * p[a - 1] - q[a - 1] * p[a - 2] for a in range(3)]
        area = math.hypot(*outward)
        for component, amount in enumerate(density(combine(shapes), [c / area for c in outward])):
            for shape, k in zip(shapes, face):
                loads[k, component] += weight * area * shape * amount


def deck(part, nodes, elements):
    """The input of CalculiX, and the load on each component of a node."""
    held, loads, films = set(), defaultdict(float), []
    for number, side, face in boundary(elements):
        kind, data = next((c[1:] for c in part.conditions if all(c[0](*nodes[k]) for k in face)), ("free", None))
        if kind == "held":
            held.update(face)
        elif kind == "film":
            films.append("%d, F%d, %g, %g" % (number, side, *data))
        elif kind != "free":
            add_load(face, nodes, data, loads)
    lines = ["*NODE, NSET=NODES", *("%d, %.12g, %.12g, %.12g" % (k, *x) for k, x in nodes.items()), "*ELEMENT, TYPE=C3D10, ELSET=PART",
             *(", ".join(map(str, [number, *element])) for number, element in enumerate(elements, 1)),
             "*SOLID SECTION, ELSET=PART, MATERIAL=METAL", "*MATERIAL, NAME=METAL"]
    if part.conductivity:
        lines += ["*CONDUCTIVITY", str(part.conductivity), "*INITIAL CONDITIONS, TYPE=TEMPERATURE", "NODES, 0", "*STEP",
                  "*HEAT TRANSFER, STEADY STATE", "1, 1", "*FILM", *films, "*CFLUX",
                  *("%d, 11, %.10e" % (k, amount) for (k, _), amount in loads.items()), "*NODE FILE", "NT"]
    else:
        lines += ["*ELASTIC", "210e3, 0.3", "*DENSITY", "7.85e-9", "*BOUNDARY", *(f"{k}, 1, 3" for k in held), "*STEP"]
        lines += ["*FREQUENCY", str(part.modes)] if part.modes else [
            "*STATIC", "*CLOAD", *("%d, %d, %.10e" % (k, c + 1, amount) for (k, c), amount in loads.items()), "*NODE FILE", "U", "*EL FILE", "S"]
    return "\n".join(lines + ["*END STEP", ""]), loads


def fields(path):
    """The blocks of a result file by name, each with the numbers at each node."""
    blocks, block = {}, {}
    for line in path.read_text().splitlines():
        if line.startswith(" -4"):
            block = blocks[line.split()[1]] = {}
        elif line.startswith(" -1") and blocks:
            block[int(line[3:13])] = [float(line[k:k + 12]) for k in range(13, len(line), 12)]
    return blocks


def von_mises(s):
    return math.sqrt(sum((s[a] - s[(a + 1) % 3]) ** 2 / 2 + 3 * s[3 + a] ** 2 for a in range(3)))


def solve(shape, part, level):
    """The seconds, the unknowns and the results on one mesh; values are von Mises stresses, temperatures or frequencies."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seconds, nodes, elements = mesh(shape, part, level, folder)
        text, loads = deck(part, nodes, elements)
        (folder / "job.inp").write_text(text)
        result = {"seconds": seconds + timed(["ccx", "job"], folder), "unknowns": len(nodes) * (1 if part.conductivity else 3)}
        if part.modes:
            rows = [line.split() for line in (folder / "job.dat").read_text().splitlines()]
            return {**result, "values": [float(row[3]) for row in rows if len(row) == 5 and row[0].isdigit()][:part.modes]}
        blocks = fields(folder / "job.frd")
    nearest = [min(nodes, key=lambda k: math.dist(nodes[k], point)) for point in part.points]
    if part.conductivity:
        return {**result, "values": [blocks["NDTEMP"][k][0] for k in nearest]}
    return {**result, "values": [von_mises(blocks["STRESS"][k]) for k in nearest], "displacements": [blocks["DISP"][k] for k in nearest],
            "compliance": sum(amount * blocks["DISP"][k][c] for (k, c), amount in loads.items())}


def main(name, reference):
    shape = FOLDER / f"{name}.geo"
    for level in range(6):
        first = solve(shape, PARTS[name], level)
        error = abs(first["values"][0] / reference - 1)
        if error <= 0.01:
            print(first["seconds"] + solve(shape, PARTS[name], level + 1)["seconds"], first["unknowns"], error)
            return


def series(name):
    for level in range(5):
        result = solve(FOLDER / f"{name}.geo", PARTS[name], level)
        print(result["unknowns"], result["values"][0], flush=True)


if __name__ == "__main__":
    if len(sys.argv) > 2:
        main(sys.argv[1], float(sys.argv[2]))
    else:
        series(sys.argv[1])
