package org.gridless.examples;

import java.util.List;
import java.util.Optional;
import org.gridless.api.Choice;
import org.gridless.api.Method;
import org.gridless.api.Problem;
import org.gridless.api.Run;
import org.gridless.api.domain.Domain;
import org.gridless.api.field.Formula;
import org.gridless.api.pde.Pde;
import org.gridless.api.pde.PdeSolution;
import org.gridless.api.pde.WeakForm;
import org.gridless.spi.Entry;
import org.gridless.spi.FieldFiles;
import org.gridless.spi.Kind;
import org.gridless.spi.Option;
import org.gridless.spi.Part;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;

/** A new kind on the engine: it states a weak form, and gets time steps, refinement, reports and plots. */
@Part(
        name = "thermoelasticity",
        doc = "Heat and slow elastic motion in plane strain, each driving the other (Biot, 1956).")
public record Thermoelasticity(FieldFiles files) implements Kind<Thermoelasticity.Body, PdeSolution> {
    private static final List<Key> MATERIAL = List.of(
            Key.of("young", "Young's modulus."),
            Key.of("poisson", "Poisson's ratio."),
            Key.of("expansion", "The strain for each degree."),
            Key.of("conductivity", "It may depend on T."),
            new Key("capacity", "The heat for each volume and degree.", "1"),
            new Key("reference", "The absolute temperature at T = 0; with it, stretching cools the body.", "0"),
            new Key("heating", "The heat source.", "0"));

    /** The problem. Its fields are T above the state without stress, and the displacements u and v. */
    public record Body(Pde equations) implements Problem<PdeSolution> {}

    /** Its method, which hands the equations to the kind {@code pde}. */
    @Part(name = "coupled", doc = "Solves for all three fields at once.")
    public record Coupled(
            @Option(doc = "Of the polynomials.", byDefault = "3")
            int degree) implements Method<Body, PdeSolution> {
        @Override
        public PdeSolution solve(Body problem, Run run) {
            return run.solve(problem.equations(), Choice.of("direct-galerkin").with("degree", degree));
        }
    }

    @Override
    public Body read(Entry file) {
        WeakForm form = WeakForm.of("T", "u", "v")
                .vector("u", "v")
                .timeDerivative("T", 1, "capacity*T + reference*beta*(u_x + v_y)")
                .flux("T", "conductivity*T_x", "conductivity*T_y")
                .source("T", "heating")
                .flux("u", "2*mu*u_x + mean", "mu*(u_y + v_x)")
                .flux("v", "mu*(u_y + v_x)", "2*mu*v_y + mean");
        for (Key key : MATERIAL) {
            Entry given = file.get(key.name());
            boolean byDefault = !given.isPresent() && !key.byDefault().isEmpty();
            form = form.coefficient(key.name(), byDefault ? Formula.of(key.byDefault()) : given.formula());
        }
        Domain domain = file.get("domain").domain();
        if (domain.dimension() != 2) {
            throw file.get("domain").error("must lie in the plane");
        }
        return new Body(files.pde(
                file,
                Pde.of(domain, form)
                        .define("mu", "young/(2*(1 + poisson))")
                        .define("beta", "young*expansion/(1 - 2*poisson)")
                        .define("mean", "2*mu*poisson/(1 - 2*poisson)*(u_x + v_y) - beta*T")));
    }

    @Override
    public Results report(Body problem, PdeSolution solution, Entry file) {
        return files.report(file, solution, solution.nodes()).with("error_estimate", solution.errorEstimate());
    }

    @Override
    public Optional<Figure> figure(Body problem, PdeSolution solution, Entry file, Results results) {
        return Optional.of(files.figure(problem.equations().domain(), solution, "T", "u", "v"));
    }

    @Override
    public Class<Body> problemType() {
        return Body.class;
    }

    @Override
    public String defaultMethod(Body problem) {
        return "coupled";
    }

    @Override
    public List<Key> keys() {
        return files.pdeKeys(MATERIAL.toArray(Key[]::new));
    }

    @Override
    public List<Key> results() {
        return files.results(Key.of("error_estimate", "The change in the last refinement."));
    }

    @Override
    public String template() {
        return """
            # A steel strip with a hot end, which slides along its lower edge. Values and fluxes list T, u and v.
            problem: thermoelasticity
            domain: {box: [[0, 2], [0, 1]]}
            young: 2e11
            poisson: 0.3
            expansion: 1.2e-5
            conductivity: 50
            boundary:
              - {side: xmin, value: [100, 0, free]}
              - {side: ymin, value: [free, free, 0]}
              - {side: xmax, flux: [-25*T, 0, 0]}
            tolerance: 1e-2
            evaluate: {at: [[2, 1]]}
            """;
    }
}
