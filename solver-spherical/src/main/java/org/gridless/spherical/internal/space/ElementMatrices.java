package org.gridless.spherical.internal.space;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.gridless.numerics.geometry.Space;
import org.gridless.numerics.sparse.Csr;
import org.gridless.numerics.surface.Element;
import org.gridless.numerics.surface.Oriented;
import org.gridless.numerics.surface.Triangulation;

/** The integrals of Galerkin's method on some triangles. All of its matrices share one pattern. Immutable. */
public final class ElementMatrices {
    private final Triangulation mesh;
    private final int[] starts;
    private final int[] columns;

    /** The points of the triangles' rules, triangle by triangle, and their weights. */
    public record Quadrature(Oriented points, double[] weights) {}

    /** Adds what one point of a rule gives to the matrix of its triangle. */
    private interface Integrand {
        void add(Element element, int sample, double weight, double[][] block);
    }

    public ElementMatrices(Triangulation mesh) {
        this.mesh = mesh;
        int[][] neighbors = mesh.neighbors();
        starts = new int[neighbors.length + 1];
        for (int i = 0; i < neighbors.length; i++) {
            starts[i + 1] = starts[i] + neighbors[i].length;
        }
        columns = Arrays.stream(neighbors).flatMapToInt(Arrays::stream).toArray();
    }

    public static Quadrature quadrature(Triangulation mesh) {
        Element element = new Element(mesh);
        int count = mesh.triangles() * element.rulePoints();
        Quadrature rule = new Quadrature(new Oriented(new double[3][count], new double[3][count]), new double[count]);
        for (int q = 0; q < count; q++) {
            rule.weights()[q] = element.placeOnRule(q / element.rulePoints(), q % element.rulePoints());
            for (int a = 0; a < 3; a++) {
                rule.points().x()[a][q] = element.point[a];
                rule.points().normal()[a][q] = element.normal[a];
            }
        }
        return rule;
    }

    /** From the nodes to the points of the {@link #quadrature}. */
    Csr sampling() {
        Element element = new Element(mesh);
        int points = element.rulePoints();
        int width = mesh.width();
        double[][] shapes = new double[points][];
        for (int q = 0; q < points; q++) {
            element.placeOnRule(0, q);
            shapes[q] = element.values.clone();
        }
        int[] rows = new int[mesh.triangles() * points + 1];
        Arrays.setAll(rows, q -> q * width);
        int[] nodes = new int[rows[rows.length - 1]];
        Arrays.setAll(nodes, e -> mesh.node(e / width / points, e % width));
        double[] values = new double[nodes.length];
        Arrays.setAll(values, e -> shapes[e / width % points][e % width]);
        return new Csr(mesh.nodes().count(), rows, nodes, values);
    }

    /** ∫ density u v, with the density at the points of the quadrature. */
    public Csr mass(IntToDoubleFunction density) {
        return assemble((element, sample, weight, block) -> {
            double factor = weight * density.applyAsDouble(sample);
            for (int i = 0; i < block.length; i++) {
                for (int j = 0; j < block.length; j++) {
                    block[i][j] += factor * element.values[i] * element.values[j];
                }
            }
        });
    }

    /** ∫ factor ∇u·∇v. */
    public Csr stiffness(double factor) {
        return assemble((element, sample, weight, block) -> {
            for (int i = 0; i < block.length; i++) {
                for (int j = 0; j < block.length; j++) {
                    block[i][j] += factor * weight * Space.dot(element.gradients[i], element.gradients[j]);
                }
            }
        });
    }

    /** ∫ ∇v·a∇u + v velocity·∇u, with the coefficients in the frames of the quadrature's points. */
    Csr stiffness(Oriented points, double[][] a, double[][] velocity) {
        double[] east = new double[mesh.width()];
        double[] north = new double[mesh.width()];
        return assemble((element, q, weight, block) -> {
            double[][] frame = points.frame(q);
            Arrays.setAll(east, k -> Space.dot(element.gradients[k], frame[0]));
            Arrays.setAll(north, k -> Space.dot(element.gradients[k], frame[1]));
            double mixed = a.length > 1 ? a[1][q] : 0;
            for (int j = 0; j < block.length; j++) {
                double eastward = a[0][q] * east[j] + mixed * north[j];
                double northward = mixed * east[j] + a[a.length - 1][q] * north[j];
                double carried = velocity.length == 0 ? 0 : velocity[0][q] * east[j] + velocity[1][q] * north[j];
                for (int i = 0; i < block.length; i++) {
                    block[i][j] += weight * (east[i] * eastward + north[i] * northward + element.values[i] * carried);
                }
            }
        });
    }

    /** first + factor × second + diag(diagonal), where the rows of held nodes have that diagonal alone. */
    public Csr combined(Csr first, double factor, Csr second, double[] diagonal, boolean[] held, boolean columnsToo) {
        double[] values = new double[columns.length];
        for (int i = 0; i < held.length; i++) {
            for (int e = starts[i]; e < starts[i + 1]; e++) {
                boolean dropped = held[i] || (columnsToo && held[columns[e]]);
                values[e] = (dropped ? 0 : first.re(e) + factor * second.re(e)) + (columns[e] == i ? diagonal[i] : 0);
            }
        }
        return new Csr(held.length, starts, columns, values);
    }

    private Csr assemble(Integrand integrand) {
        Element element = new Element(mesh);
        double[] values = new double[columns.length];
        double[][] block = new double[mesh.width()][mesh.width()];
        for (int t = 0; t < mesh.triangles(); t++) {
            for (int q = 0; q < element.rulePoints(); q++) {
                integrand.add(element, t * element.rulePoints() + q, element.placeOnRule(t, q), block);
            }
            for (int i = 0; i < block.length; i++) {
                int row = mesh.node(t, i);
                for (int j = 0; j < block.length; j++) {
                    values[Arrays.binarySearch(columns, starts[row], starts[row + 1], mesh.node(t, j))] += block[i][j];
                    block[i][j] = 0;
                }
            }
        }
        return new Csr(starts.length - 1, starts, columns, values);
    }
}
