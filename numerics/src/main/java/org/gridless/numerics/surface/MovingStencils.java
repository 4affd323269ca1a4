package org.gridless.numerics.surface;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.numerics.basis.WeightedFits;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Householder;

/**
 * Generalized moving least squares (Mirzaei, 2017). On the sphere it reproduces the spherical harmonics up to a degree,
 * in a stereographic basis of them that stays well conditioned on the smallest caps; elsewhere, the polynomials of the
 * tangent plane.
 */
final class MovingStencils extends Stencils {
    private static final int MAX_GROWTHS = 12;

    private final WeightedFits basis;
    private final int degree;
    private final int terms;
    private final double support;
    private final double shape;

    MovingStencils(SurfaceNodes nodes, WeightedFits basis) {
        super(nodes);
        this.basis = basis;
        degree = basis.degree();
        terms = nodes.isSphere() ? (degree + 1) * (degree + 1) : (degree + 1) * (degree + 2) / 2;
        // Three nodes for each harmonic.
        support = basis.support().isPresent() ? basis.radius() : Math.sqrt(3 / Math.PI) * (degree + 1);
        shape = basis.weightShape();
    }

    @Override
    public Stencils rival() {
        return new MovingStencils(nodes(), basis.withDegree(degree < 4 ? degree + 2 : degree - 2));
    }

    @Override
    Fitter fitter(List<Functional> wanted, Run run) {
        if (wanted.contains(Functional.TWIST)) {
            throw new InputException(
                    "diffusion", "the basis mls takes no matrix; use rbf-fd, spherical-harmonics or galerkin");
        }
        int needed = wanted.contains(Functional.LAPLACIAN) ? 2 : wanted.contains(Functional.EAST) ? 1 : 0;
        if (degree < needed) {
            throw new InputException("method.basis.degree", "must be at least " + needed + " for this derivative");
        }
        KdTree.Search search = nodes().tree().search();
        Householder qr = new Householder();
        return (targets, from, to) -> IntStream.range(from, to)
                .mapToObj(i -> fit(targets.point(i), targets.frame(i), wanted, search, qr))
                .toArray(Fit[]::new);
    }

    private Fit fit(double[] point, double[][] frame, List<Functional> wanted, KdTree.Search search, Householder qr) {
        Oriented sites = nodes().sites();
        boolean sphere = nodes().isSphere();
        double radius = sphere && nodes().isEven()
                ? support * Math.sqrt(4 * Math.PI / sites.count())
                : search.distance(search.nearest(point, (int) Math.min(sites.count(), Math.PI * support * support + 1))
                        - 1);
        for (int growth = 0; growth < MAX_GROWTHS; growth++, radius *= 1.3) {
            search.nearest(point, 1);
            int piece = nodes().piece(search.index(0));
            int[] found = IntStream.range(0, search.within(point, radius))
                    .filter(k -> (nodes().leftOut() == 0 || search.distance(k) > 0)
                            && nodes().piece(search.index(k)) == piece
                            && sites.facing(search.index(k), frame[2]) >= (sphere ? -0.99 : FACING))
                    .toArray();
            if (found.length < terms) {
                continue;
            }
            double[][] columns = qr.reset(found.length, terms);
            double[] roots = new double[found.length];
            int[] stencil = Arrays.stream(found).map(search::index).toArray();
            for (int i = 0; i < found.length; i++) {
                roots[i] = Math.sqrt(Math.max(
                        0,
                        basis.weight().value(shape * search.distance(found[i]) / radius)
                                - basis.weight().value(shape)));
                double scale = sphere ? 2 / (radius * (2 + sites.along(stencil[i], point, frame[2]))) : 1 / radius;
                writeRow(
                        scale * sites.along(stencil[i], point, frame[0]),
                        scale * sites.along(stencil[i], point, frame[1]),
                        radius,
                        roots[i],
                        columns,
                        i);
            }
            qr.factor();
            if (qr.pivotRatio() > 1e-3 * Math.pow(nodes().isEven() ? 0.01 : 0.2, degree)) {
                double[][] weights = new double[wanted.size()][found.length];
                for (int f = 0; f < weights.length; f++) {
                    double[] w = weights[f];
                    moments(wanted.get(f), radius, w);
                    qr.solveTransposed(w);
                    qr.apply(w);
                    Arrays.setAll(w, i -> w[i] * roots[i]);
                }
                return new Fit(stencil, weights);
            }
        }
        throw tooFew(point);
    }

    /** |ζ|^(2k) times Re and Im of ζ^j, by j and then k; on the sphere over (1 + |ζ radius/2|²)^degree. */
    private void writeRow(double a, double b, double radius, double root, double[][] columns, int row) {
        double square = a * a + b * b;
        double re = nodes().isSphere() ? root / Math.pow(1 + square * radius * radius / 4, degree) : root;
        double im = 0;
        int column = 0;
        for (int j = 0; j <= degree; j++) {
            double radial = 1;
            for (int k = 0; k < radialTerms(j); k++, radial *= square) {
                columns[column++][row] = radial * re;
                if (j > 0) {
                    columns[column++][row] = radial * im;
                }
            }
            double next = re * a - im * b;
            im = re * b + im * a;
            re = next;
        }
    }

    private int radialTerms(int j) {
        return (degree - j) / (nodes().isSphere() ? 1 : 2) + 1;
    }

    private void moments(Functional functional, double radius, double[] out) {
        switch (functional) {
            case VALUE -> out[0] = 1;
            case EAST -> out[radialTerms(0)] = 1 / radius;
            case NORTH -> out[radialTerms(0) + 1] = 1 / radius;
            default -> {
                out[0] = nodes().isSphere() ? -degree : 0;
                out[1] = 4 / (radius * radius);
            }
        }
    }
}
