package org.gridless.meshless.internal.pde.local;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.meshless.internal.pde.Driver;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Scheme;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.geometry.Lattices;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.local.LocalForm;
import org.gridless.numerics.local.LocalFunctionals;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.spi.Option;

/** Solves a scalar equation by a meshless local Petrov-Galerkin method. Its options are those of all eight. */
record Mlpg(
        @Option(
                doc = "Tests for each node, 1 to 10; above 1, the equations are solved by least squares.",
                byDefault = "1")
        double overtest,

        @Option(doc = SolverContext.SOLVER, byDefault = "auto")
        Optional<LinearSolver> solver,

        @Option(doc = Driver.STEPPER, byDefault = "esdirk4") TimeStepper stepper) {
    PdeSolution solve(LocalForm form, Pde problem, Run run) {
        if (!(overtest >= 1 && overtest <= 10)) {
            throw new InputException("method.overtest", "must be from 1 to 10, not " + overtest);
        }

        Model model = new Model(problem);
        return new Driver(model, true, (posed, layout) -> scheme(form, posed, layout, run), solver, stepper, run)
                .solve();
    }

    private Scheme scheme(LocalForm form, Model model, NodeLayout layout, Run run) {
        List<double[]> centers =
                new ArrayList<>(IntStream.range(0, layout.cloud().count())
                        .mapToObj(layout.cloud()::at)
                        .toList());
        int more = (int) Math.round((overtest - 1) * layout.cloud().count());
        if (more > 0) {
            Points extra = Lattices.halton(Shape.of(model.problem.domain()), more);
            IntStream.range(0, more)
                    .mapToObj(p -> Space.minus(Space.point(extra, p), layout.origin()))
                    .filter(layout.boundary()::encloses)
                    .filter(point -> layout.facetsAt(point).isEmpty())
                    .forEach(centers::add);
        }

        LocalFunctionals test = form.number() == 2
                ? new PointFunctionals(
                        centers,
                        centers.stream()
                                .map(center -> LocalFunctionals.wallAt(layout, center, 0))
                                .toList())
                : form.subdomains(layout, centers, 1, true);
        return new LocalScheme(model, layout, layout.cloud().points, form.trial(layout), test, run);
    }
}
