package org.gridless.integral.internal.nodal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gridless.api.Complex;
import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.discretization.Basis;
import org.gridless.api.discretization.Discretization;
import org.gridless.api.discretization.Integrator;
import org.gridless.api.discretization.Matrix;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.discretization.Rule;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.NodeSet;
import org.gridless.api.field.Partial;
import org.gridless.api.field.Points;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.cells.CellEquations;
import org.gridless.integral.internal.engine.Discrete;
import org.gridless.integral.internal.engine.Eigenvalues;
import org.gridless.integral.internal.engine.Manufactured;
import org.gridless.integral.internal.engine.Operator;
import org.gridless.integral.internal.engine.ResidualSystem;
import org.gridless.integral.internal.engine.Sites;
import org.gridless.integral.internal.engine.SolutionField;
import org.gridless.integral.internal.engine.Solver;
import org.gridless.integral.internal.line.LineEquations;
import org.gridless.integral.internal.model.Batch;
import org.gridless.integral.internal.model.Layout;
import org.gridless.integral.internal.model.Model;
import org.gridless.integral.internal.model.RealTerm;
import org.gridless.numerics.assembly.PatchDiscretization;
import org.gridless.numerics.basis.KernelFits;
import org.gridless.numerics.chebyshev.Chebyshev;
import org.gridless.numerics.chebyshev.ChebyshevSeries;
import org.gridless.numerics.chebyshev.SeriesBasis;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.geometry.NodeGenerator;
import org.gridless.numerics.geometry.PointFunction;
import org.gridless.numerics.geometry.Shape;
import org.gridless.numerics.linalg.DenseLu;
import org.gridless.numerics.linalg.Vectors;
import org.gridless.numerics.local.SubdomainTest;
import org.gridless.numerics.parallel.PostSolveRun;
import org.gridless.numerics.patches.Patches;
import org.gridless.numerics.quadrature.CompositeRule;
import org.jspecify.annotations.Nullable;

/** One solve by a composed method: T (left - source - K W g(U c)) = 0, with U, T and W from its three parts. */
final class NodalMethod {
    private static final int CHEBYSHEV_DEGREE = 16;
    private static final int MAX_UNKNOWNS = 10_000;

    private final Composed method;
    private final Model model;
    private final Layout layout;
    private final Run run;
    private final Nodes nodes;
    private final Integrator rule;
    private final Basis basis;
    private final BasisSpace space;

    NodalMethod(Composed method, Model model, Run run) {
        IntegralEquation problem = model.problem();
        this.method = method;
        this.run = run;
        InputException.require(
                !problem.needsSingularRules() && !problem.isRegularized(),
                "method",
                "only adaptive takes a boundary, a principal value, a finite part or regularization");
        this.model = model;
        layout = model.layout();
        requireSupported(problem);
        Basis.Factory factory = method.parts().basis();
        if (factory instanceof SeriesBasis polynomials) {
            int degree = polynomials.degree().orElse(CHEBYSHEV_DEGREE);
            factory = polynomials.ofDegree(degree);
            nodes = chebyshevPoints(problem.domain(), degree + 1);
        } else {
            NodeSet set = problem.nodes()
                    .orElseThrow(() -> new InputException(
                            "nodes", "this method solves at given nodes; add some, such as nodes: {count: 21}"));
            nodes = NodeGenerator.generate(problem.domain(), set, run);
        }
        requireSize((double) nodes.count() * layout.fields());
        if (layout.hasDerivatives()) {
            factory = factory.differentiable();
        }
        Optional<Basis> flat = method.interpolatesIntegrands() && factory instanceof KernelFits fits
                ? FlatKernels.of(fits, nodes, run)
                : Optional.empty();
        basis = flat.isPresent() ? flat.get() : factory.on(nodes);
        Basis trial = method.interpolatesIntegrands() && flat.isEmpty() ? CardinalBasis.of(basis, nodes) : basis;
        rule = composite(method.parts().quadrature(), nodes);
        space = new BasisSpace(
                layout,
                PatchDiscretization.of(ignored -> trial, method.test(), rule).on(nodes));
    }

    private void requireSupported(IntegralEquation problem) {
        InputException.require(
                !(method.test() instanceof SubdomainTest),
                "method.test",
                "is a local weak form of a differential equation; use collocation or galerkin");
        if (problem.time().isPresent()) {
            throw new InputException("time", "only the method adaptive takes it");
        }
        if (problem.eigenvalues() > 0) {
            Eigenvalues.requireLinear(model);
        }
        model.requireWellPosed();
        if (method.interpolatesIntegrands()) {
            model.terms().stream().filter(RealTerm::urysohn).findFirst().ifPresent(term -> {
                throw new InputException(
                        term.integral().key() + ".integrand",
                        "kumar-sloan needs a Hammerstein term; move what depends on the point to kernel");
            });
        }
        if ((method.parts().iterate() || method.interpolatesIntegrands()) && !model.canIterate()) {
            throw new InputException(
                    method.interpolatesIntegrands() ? "method" : "method.iterate",
                    "this needs an equation of the second kind without derivatives");
        }
    }

    private static void requireSize(double unknowns) {
        if (unknowns > MAX_UNKNOWNS) {
            throw new InputException(
                    "nodes",
                    "the matrix is dense, and the limit is " + MAX_UNKNOWNS + " unknowns, not " + (long) unknowns);
        }
    }

    private static Nodes chebyshevPoints(Domain domain, int count) {
        requireSize(Math.pow(count, domain.dimension()));
        Rule grid = new Rule(domain.dimension());
        new Patches(domain).carry(Chebyshev.points(count), new double[count], grid);
        return Nodes.of(domain, grid.points());
    }

    /** Unless the quadrature says otherwise, one panel for each node spacing: of 8 points, or 4 in several dimensions. */
    private Integrator composite(Integrator.Factory family, Nodes on) {
        int d = on.dimension();
        Integrator plain = family.ofDegree(d == 1 ? 15 : 7);
        if (family.choosesPanels()) {
            return plain;
        }
        double perPatch = (double) on.count() / Patches.of(on.domain()).size();
        return CompositeRule.of(plain, Math.max(1, (int) Math.ceil(Math.pow(perPatch, 1.0 / d) - 1 - 1e-9)));
    }

    IntegralSolution solve() {
        Equations equations = new Equations(
                model,
                space,
                model.terms().stream()
                        .map(term -> new NodalRule(
                                model, term, space, nodes, method.parts().quadrature(), rule))
                        .toList(),
                layout.space() == 1 ? LineEquations.manufactured(model) : CellEquations.manufactured(model, run),
                method.interpolatesIntegrands() ? Sites.nodal(nodes.points(), 0) : null);
        Discretization discretization = space.discretization();
        Matrix test = discretization.testWeights();
        ResidualSystem system = ResidualSystem.of(
                        equations.at(discretization.testPoints(), run), test, model.conditions())
                .without(dropped(test.rows()));
        int wanted = model.problem().eigenvalues();
        if (wanted > space.size()) {
            throw new InputException("eigenvalues", "there are only " + space.size() + " nodes");
        }
        if (wanted > 0) {
            return IntegralSolution.ofEigenvalues(new Eigenvalues(wanted, 0, run).of(system), space.unknowns())
                    .build(run.warnings());
        }
        Solver solver = new Solver(system, run);
        Solver.Solved solved = solver.fromScratch(this::fit).orElseThrow(() -> solver.failure(""));
        Shape shape = Shape.of(nodes.domain());
        boolean iterate = method.parts().iterate();
        double[][] c = solved.coefficients();
        SolutionField.Sampler sampler = (points, derivative) -> {
            SolutionField.requireInside(shape, points);
            return equations.evaluate(c, points, derivative, iterate);
        };
        int order = layout.space() == 1 ? Math.min(4, discretization.trial().order()) : 0;
        IntegralSolution.Builder solution = IntegralSolution.of(
                        new SolutionField(layout, order, 0, sampler), space.unknowns())
                .conditionNumber(solved.inverse().condition())
                .iterations(solved.steps())
                .integrals(integrals(c))
                .nodes(nodes);
        basis.warnings().forEach(run::warn);
        return equations.manufactured().addTo(solution).build(run.warnings());
    }

    /** The equations at any points; with {@code nodes}, by interpolating the integrands there. */
    private record Equations(
            Model model,
            BasisSpace space,
            List<NodalRule> rules,
            Manufactured manufactured,
            @Nullable Sites nodes) {
        Discrete at(Points points, Run run) {
            Sites cardinal = nodes;
            List<Operator> operators = rules.stream()
                    .map(rule -> cardinal == null ? rule.at(points, run) : rule.interpolated(points, cardinal, run))
                    .toList();
            return new Discrete(model, space, space.at(points), operators, manufactured.at(points, run));
        }

        double[][] evaluate(double[][] coefficients, Points points, int derivative, boolean iterate) {
            if (iterate && derivative == 0) {
                Discrete discrete = at(points, PostSolveRun.SERIAL);
                double[][] values = discrete.iterate(discrete.inputs(coefficients, 1));
                for (int p = 0; p < points.count(); p++) {
                    if (!Double.isFinite(values[0][p])) {
                        throw new InputException(
                                "evaluate",
                                "the iterated solution is not finite at " + PointFunction.show(points.point(p)));
                    }
                }
                return values;
            }
            Sites sites =
                    new Sites(points, List.of(space.discretization().sample(points, new Partial(derivative, 0, 0))), 0);
            return IntStream.range(0, model.layout().fields())
                    .mapToObj(f -> sites.values(0, coefficients[model.layout().state(f, 0)]))
                    .toArray(double[][]::new);
        }
    }

    /** Each condition replaces the row of the nearest node, or that of the highest degree in a Galerkin series. */
    private Set<Integer> dropped(int functionals) {
        Set<Integer> rows = new HashSet<>();
        boolean series =
                method.parts().basis() instanceof SeriesBasis && method.test().isGalerkin();
        for (int f = 0, c = 0; f < layout.fields() && functionals == space.size(); f += layout.parts()) {
            for (int k = 0; k < layout.order(f); k++) {
                double at = model.problem().conditions().get(c++).at();
                int first = f * functionals;
                int nearest = IntStream.range(0, functionals)
                        .filter(i -> !rows.contains(first + i))
                        .boxed()
                        .min(Comparator.comparingDouble(i -> series ? -i : Math.abs(nodes.coordinate(i, 0) - at)))
                        .orElseThrow(() -> new InputException("nodes", "there are fewer than conditions"));
                IntStream.range(0, layout.parts()).forEach(part -> rows.add(first + part * functionals + nearest));
            }
        }
        return rows;
    }

    /** The coefficients of a basis on nodes are near its values there; those of a series are interpolated. */
    private double[] fit(List<Expr> formulas) {
        double[][] values = new Batch(model.graph(), formulas).at(nodes.points());
        UnaryOperator<double[]> coefficients = space.discretization().trial() instanceof ChebyshevSeries
                ? new DenseLu(space.discretization()
                        .sample(nodes.points(), Partial.VALUE)
                        .toArray())::solve
                : v -> v;
        return IntStream.range(0, layout.fields())
                .mapToObj(f -> coefficients.apply(values[layout.state(f, 0)]))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private List<Complex> integrals(double[][] coefficients) {
        Rule whole = new Rule(layout.space());
        rule.rule(new Patches(nodes.domain()), whole);
        Sites sites = space.at(whole.points());
        return SolutionField.join(
                layout,
                IntStream.range(0, layout.fields())
                        .map(f -> layout.state(f, 0))
                        .mapToDouble(s -> Vectors.dot(sites.values(s, coefficients[s]), whole.weights()))
                        .toArray());
    }
}
