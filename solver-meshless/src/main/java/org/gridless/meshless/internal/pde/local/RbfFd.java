package org.gridless.meshless.internal.pde.local;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gridless.api.InputException;
import org.gridless.api.Method;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.LinearSolver;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.TimeStepper;
import org.gridless.api.field.Points;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.meshless.internal.pde.Driver;
import org.gridless.meshless.internal.pde.Model;
import org.gridless.meshless.internal.pde.Scheme;
import org.gridless.numerics.basis.Rbf;
import org.gridless.numerics.clip.Facet;
import org.gridless.numerics.clip.Space;
import org.gridless.numerics.engine.SolverContext;
import org.gridless.numerics.local.LocalFunctionals;
import org.gridless.numerics.region.NodeLayout;
import org.gridless.spi.Option;
import org.gridless.spi.Part;

/** Collocation with local radial interpolants. */
@Part(
        name = "rbf-fd",
        doc =
                "Finite differences from local radial interpolants, with a ghost node outside each boundary node, where both"
                        + " the equation and the condition hold (Flyer, Barnett and Wicker, 2016). For smooth problems.")
public record RbfFd(
        @Option(doc = "The local interpolant.", byDefault = "{name: rbf, degree: 4}")
        Basis.Factory basis,

        @Option(doc = SolverContext.SOLVER, byDefault = "direct")
        LinearSolver solver,

        @Option(doc = Driver.STEPPER, byDefault = "esdirk4") TimeStepper stepper)
        implements Method<Pde, PdeSolution> {
    @Override
    public PdeSolution solve(Pde problem, Run run) {
        if (basis instanceof Rbf rbf && rbf.degree().orElse(0) < 2) {
            throw new InputException("method.basis.degree", "must be at least 2, for second derivatives");
        }
        Model model = new Model(problem);
        return new Driver(model, true, (posed, layout) -> scheme(posed, layout, run), Optional.of(solver), stepper, run)
                .solve();
    }

    /** Corners have no normal, and are left out. A ghost's unknown goes with the row of its node's condition. */
    private Scheme scheme(Model model, NodeLayout layout, Run run) {
        Points positions = new Points(model.dimension);
        List<double[]> places = new ArrayList<>();
        List<Optional<Facet>> walls = new ArrayList<>();
        for (int i = 0; i < layout.cloud().count(); i++) {
            if (!layout.isSharp(layout.cloud().at(i))) {
                positions.add(layout.cloud().points.point(i));
                places.add(layout.cloud().at(i));
                walls.add(Optional.empty());
            }
        }
        for (double[] node : List.copyOf(places)) {
            LocalFunctionals.wallAt(layout, node, 0).ifPresent(wall -> {
                positions.add(Arrays.copyOf(
                        Space.step(node, layout.spacing().applyAsDouble(node) / 2, wall.normal()), model.dimension));
                places.add(node);
                walls.add(Optional.of(wall));
            });
        }
        Nodes nodes = layout.nodes(positions);
        return new LocalScheme(
                model,
                layout,
                positions,
                basis instanceof Rbf rbf ? rbf.localOn(nodes) : basis.on(nodes),
                new PointFunctionals(places, walls),
                run);
    }
}
