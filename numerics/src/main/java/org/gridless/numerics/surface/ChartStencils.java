package org.gridless.numerics.surface;

import java.util.List;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Patch;
import org.gridless.api.discretization.Row;
import org.gridless.api.discretization.Site;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Jets;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.numerics.geometry.KdTree;
import org.gridless.numerics.linalg.Vectors;

/** The stencils of any basis: it is placed on the nearest nodes, in the target's tangent plane, scaled to the unit disk. */
final class ChartStencils extends Stencils {
    private static final Partial XX = Partial.X.along(0);
    private static final Partial YY = Partial.Y.along(1);

    private final Basis.Factory basis;
    private final int size;

    ChartStencils(SurfaceNodes nodes, Basis.Factory basis, int size) {
        super(nodes);
        this.basis = basis;
        this.size = size;
    }

    @Override
    public Stencils rival() {
        return RadialStencils.standard(nodes());
    }

    @Override
    Fitter fitter(List<Functional> wanted, Run run) {
        KdTree.Search search = nodes().tree().search();
        return (targets, from, to) -> IntStream.range(from, to)
                .mapToObj(i -> fit(targets.point(i), targets.frame(i), wanted, search, run))
                .toArray(Fit[]::new);
    }

    private Fit fit(double[] point, double[][] frame, List<Functional> wanted, KdTree.Search search, Run run) {
        int[] stencil = facing(search, point, frame[2], 3 * size, size);
        if (stencil.length < size) {
            throw tooFew(point);
        }
        double[][] plane = new double[2][size];
        double radius = 0;
        for (int j = 0; j < size; j++) {
            plane[0][j] = nodes().sites().along(stencil[j], point, frame[0]);
            plane[1][j] = nodes().sites().along(stencil[j], point, frame[1]);
            radius = Math.max(radius, Math.hypot(plane[0][j], plane[1][j]));
        }
        Basis placed = basis.on(Nodes.of(
                Domain.disk(0, 0, 1),
                Points.of(Vectors.times(1 / radius, plane[0]), Vectors.times(1 / radius, plane[1]))));
        int order = wanted.stream().mapToInt(Functional::order).max().orElse(0);
        if (placed.size() != size || placed.order() < order) {
            throw new InputException(
                    "method.basis",
                    "a stencil needs a basis of one function a node, with derivatives of order " + order);
        }
        Points center = Points.ofRows(new double[2]);
        Patch patch = new Patch(2);
        patch.setPoint(Site.STRONG, center, 0, 0);
        Basis.Local local = placed.local();
        local.focus(patch);
        Jets jets = new Jets();
        local.evaluate(center, order, jets);
        double[][] weights = new double[wanted.size()][size];
        for (int f = 0; f < weights.length; f++) {
            Row row = new Row();
            local.lift(onLocal(wanted.get(f), jets), row);
            for (int e = 0; e < row.size(); e++) {
                weights[f][row.column(e)] +=
                        row.value(e) / Math.pow(radius, wanted.get(f).order());
            }
        }
        placed.warnings().forEach(run::warn);
        return new Fit(stencil, weights);
    }

    private static double[] onLocal(Functional functional, Jets jets) {
        double[] values = jets.re(
                        switch (functional) {
                            case VALUE -> Partial.VALUE;
                            case EAST -> Partial.X;
                            case NORTH -> Partial.Y;
                            case TWIST -> Partial.X.along(1);
                            case LAPLACIAN, SPREAD -> XX;
                        })
                .clone();
        if (functional == Functional.LAPLACIAN || functional == Functional.SPREAD) {
            Vectors.add(functional == Functional.SPREAD ? -1 : 1, jets.re(YY), values);
        }
        return values;
    }
}
