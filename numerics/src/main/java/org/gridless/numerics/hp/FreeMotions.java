package org.gridless.numerics.hp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.field.Points;
import org.gridless.numerics.cut.Cell;
import org.gridless.numerics.cut.Frame;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.region.RigidMotion;
import org.gridless.numerics.sparse.BlockCholesky;

/**
 * The rigid motions that make a stiffness matrix singular. Springs in one cell of each part make it regular, and carry
 * nothing while the load does no work on those motions. Immutable.
 */
public final class FreeMotions {
    /** Two directions that differ by less than this angle may be one. */
    private static final double SLANT = 0.2;

    private final CellSet cells;
    private final int[] parts;
    private final int d;
    private final List<RigidMotion> motions;

    /** The unknowns of each motion, and the functional that is its product with a displacement over the body. */
    private final List<double[]> shapes;

    private final List<double[]> products;
    private final DenseLu gram;

    /** Takes independent motions, of which there is at least one. */
    FreeMotions(CellSet cells, List<RigidMotion> motions) {
        this.cells = cells;
        this.motions = motions;
        parts = cells.partOfEach();
        d = cells.solid.boundary.dimension();
        shapes = motions.stream().map(this::shape).toList();
        products = motions.stream().map(this::product).toList();
        gram = new DenseLu(
                products.stream().map(product -> dots(shapes, product)).toArray(double[][]::new));
    }

    private static double[] dots(List<double[]> vectors, double[] other) {
        return vectors.stream()
                .mapToDouble(vector -> Vectors.dot(vector, other))
                .toArray();
    }

    /** An affine vector function on a cell's first monomials. */
    private double[] affine(LocalSpace space, UnaryOperator<double[]> function) {
        Frame frame = space.cell.frame;
        double[] middle = function.apply(frame.center());
        double[] coefficients = Arrays.copyOf(Arrays.copyOf(middle, d), d * (d + 1));
        for (int a = 0; a < d; a++) {
            double[] end = function.apply(Space.step(frame.center(), frame.side(a) / 2, frame.axes()[a]));
            System.arraycopy(Space.minus(end, middle), 0, coefficients, d * (1 + a), d);
        }
        return coefficients;
    }

    /** The unknowns of a motion. The first basis functions of any cell span the affine ones. */
    public double[] shape(RigidMotion motion) {
        double[] u = new double[cells.unknowns()];
        int n = d * (d + 1);
        for (int cell : cellsOf(motion.part())) {
            LocalSpace space = cells.spaces.get(cell);
            double[][] functions = new double[n][];
            for (int k = 0; k < n; k++) {
                double[] unit = new double[space.basis.size];
                unit[k] = 1;
                functions[k] = Arrays.copyOf(space.basis.expand(unit, 0), n);
            }
            System.arraycopy(
                    new DenseLu(functions).solveTransposed(affine(space, motion::at)), 0, u, cells.offsets[cell], n);
        }
        return u;
    }

    /** A body of revolution can only move along its axis, so the motion times the radius is still affine. */
    private double[] product(RigidMotion motion) {
        double[] functional = new double[cells.unknowns()];
        for (int cell : cellsOf(motion.part())) {
            LocalSpace space = cells.spaces.get(cell);
            double[] weighted = affine(
                    space,
                    point -> Space.times(
                            space.form.boundary.revolved() ? point[0] + cells.solid.origin[0] : 1, motion.at(point)));
            double[] own = space.zeros();
            for (int k = 0; k < own.length; k++) {
                for (int l = 0; l <= d; l++) {
                    own[k] += weighted[l * d + k % d] * space.moments[space.powers.products[k / d][l]];
                }
            }
            space.basis.test(own, functional, cells.offsets[cell]);
        }
        return functional;
    }

    private int[] cellsOf(int part) {
        return IntStream.range(0, parts.length)
                .filter(cell -> parts[cell] == part)
                .toArray();
    }

    /**
     * Turns the normals of a round sliding wall until they are square to the motions. They are only estimates, and would
     * else leave a little friction.
     *
     * @param normals some points with a normal each, which stand for the given ones
     */
    void straighten(Cell cell, Points points, Points normals) {
        int part = parts[Objects.requireNonNull(cells.numbers.get(cell))];
        for (int p = 0; p < points.count(); p++) {
            double[] normal = new double[3];
            for (int a = 0; a < d; a++) {
                normal[a] = normals.normal(a)[p];
            }
            List<double[]> tangents = new ArrayList<>();
            for (RigidMotion motion : motions) {
                double[] along = motion.at(Space.point(points, p));
                double size = Space.length(along);
                tangents.forEach(other -> Vectors.add(-Space.dot(other, along), other, along));
                if (motion.part() == part
                        && Space.length(along) > SLANT * size
                        && Math.abs(Space.dot(normal, along)) < SLANT * Space.length(along)) {
                    double[] tangent = Space.unit(along);
                    tangents.add(tangent);
                    normal = Space.unit(Space.step(normal, -Space.dot(normal, tangent), tangent));
                }
            }
            for (int a = 0; a < d; a++) {
                normals.normal(a)[p] = normal[a];
            }
        }
    }

    /** A matrix with the springs, which act in the largest cell of each part. */
    CellMatrix held(CellMatrix matrix) {
        double[][] own = matrix.own().clone();
        int n = d * (d + 1);
        for (int part : motions.stream().mapToInt(RigidMotion::part).distinct().toArray()) {
            int cell = Arrays.stream(cellsOf(part))
                    .boxed()
                    .max(Comparator.comparingDouble(k -> cells.spaces.get(k).moments[0]))
                    .orElseThrow();
            int size = cells.spaces.get(cell).basis.size;
            own[cell] = own[cell].clone();
            double stiffness = own[cell][0];
            List<double[]> directions = new ArrayList<>();
            for (int m = 0; m < motions.size(); m++) {
                if (motions.get(m).part() == part) {
                    double[] next = Arrays.copyOfRange(shapes.get(m), cells.offsets[cell], cells.offsets[cell] + n);
                    directions.forEach(other -> Vectors.add(-Vectors.dot(other, next), other, next));
                    directions.add(Vectors.times(1 / Vectors.norm(next), next));
                }
            }
            for (double[] direction : directions) {
                for (int k = 0; k < n * n; k++) {
                    own[cell][k / n * size + k % n] += stiffness * direction[k / n] * direction[k % n];
                }
            }
        }
        return new CellMatrix(matrix.offsets(), own, matrix.pairs(), matrix.across(), matrix.symmetric());
    }

    /** A load less the forces of inertia that its resultant would cause in a uniform body. */
    double[] balanced(double[] load) {
        return less(load, gram.solveTransposed(dots(shapes, load)), products);
    }

    /** A displacement less its mean motions. */
    double[] removedFrom(double[] u) {
        return less(u, gram.solve(dots(products, u)), shapes);
    }

    private static double[] less(double[] given, double[] factors, List<double[]> vectors) {
        double[] rest = given.clone();
        IntStream.range(0, factors.length).forEach(k -> Vectors.add(-factors[k], vectors.get(k), rest));
        return rest;
    }

    /**
     * By how much it would matter where a load's resultant is taken up, in one cell or all through the body: the energy
     * norm of the difference, over that of the displacement.
     */
    double imbalance(double[] load, CellMatrix matrix, BlockCholesky.Factors ofHeld) {
        double[] balanced = balanced(load);
        double[] rest = load.clone();
        Vectors.add(-1, balanced, rest);
        double[] difference = removedFrom(ofHeld.solve(rest));
        double energy = Math.abs(Vectors.dot(difference, matrix.times(difference)));
        return energy == 0 ? 0 : Math.sqrt(energy / Math.abs(Vectors.dot(balanced, ofHeld.solve(balanced))));
    }
}
