package org.gridless.meshless.internal.elasticity;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gridless.api.Run;
import org.gridless.api.discretization.Nodes;
import org.gridless.api.domain.Maximum;
import org.gridless.api.elasticity.ElasticSolution;
import org.gridless.api.elasticity.Elasticity;
import org.gridless.api.field.Field;
import org.gridless.api.internal.Summary;
import org.gridless.numerics.report.Forwarding;

/** The solutions of a problem's load cases. As a solution itself it is the first, with the largest estimate and all warnings. Immutable. */
record CaseSolutions(ElasticSolution field, Map<String, ElasticSolution> loadCases, List<String> warnings)
        implements ElasticSolution, Forwarding {
    /** From one solution for each case; the solution itself if the problem has no cases. */
    static ElasticSolution of(Elasticity problem, List<? extends ElasticSolution> each, Run run) {
        Map<String, ElasticSolution> named = new LinkedHashMap<>();
        problem.loadCases().forEach(loadCase -> named.put(loadCase.name(), each.get(named.size())));
        return named.isEmpty()
                ? each.get(0)
                : new CaseSolutions(each.get(0), Collections.unmodifiableMap(named), run.warnings());
    }

    @Override
    public Field stress() {
        return field.stress();
    }

    @Override
    public Field vonMises() {
        return field.vonMises();
    }

    @Override
    public double compliance() {
        return field.compliance();
    }

    @Override
    public List<List<Double>> reactions() {
        return field.reactions();
    }

    @Override
    public List<List<Double>> reactionMoments() {
        return field.reactionMoments();
    }

    @Override
    public List<Mode> modes() {
        return field.modes();
    }

    @Override
    public List<Buckling> buckling() {
        return field.buckling();
    }

    @Override
    public List<Snapshot> history() {
        return field.history();
    }

    @Override
    public Nodes nodes() {
        return field.nodes();
    }

    @Override
    public int steps() {
        return field.steps();
    }

    @Override
    public Optional<Maximum.Found> maximum() {
        return field.maximum();
    }

    @Override
    public Optional<Errors> errors() {
        return field.errors();
    }

    @Override
    public int unknowns() {
        return loadCases.values().stream()
                .mapToInt(ElasticSolution::unknowns)
                .max()
                .orElseThrow();
    }

    @Override
    public int linearIterations() {
        return loadCases.values().stream()
                .mapToInt(ElasticSolution::linearIterations)
                .max()
                .orElseThrow();
    }

    @Override
    public OptionalDouble errorEstimate() {
        return loadCases.values().stream()
                .flatMapToDouble(each -> each.errorEstimate().stream())
                .max();
    }

    @Override
    public String toString() {
        return Summary.ofSolution(ElasticSolution.class, this, "unknowns", unknowns(), "loadCases", loadCases.keySet());
    }
}
