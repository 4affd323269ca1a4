package org.gridless.levin.internal.waves;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gridless.numerics.formula.Evaluator;
import org.gridless.numerics.formula.Expr;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.formula.Op;
import org.gridless.numerics.formula.Program;

/**
 * Samples amplitudes × exp(i phase) on one panel after another, as a sum of waves. Which oscillating factors are split
 * is decided on each panel, so sin(x)/x stays whole near 0. Belongs to one thread.
 */
public final class WaveSampler {
    /** Each choice of forms has a compiled program; past this many, all are dropped. */
    private static final int MAX_PROGRAMS = 128;

    private final Graph graph;
    private final List<Expr> amplitudes;
    private final Expr phase;
    private final int axes;
    private final int count;
    private final double[][] inputs;
    private final List<Factor> factors;
    private final Evaluator arguments;
    private final Map<List<Factor.Form>, Compiled> programs = new HashMap<>();

    private int mended;

    private record Compiled(Evaluator evaluator, List<Wave> waves) {}

    /**
     * Prepares formulas of one graph.
     *
     * @param phase real
     * @param count the points of a panel
     */
    public WaveSampler(List<Expr> amplitudes, Expr phase, int count) {
        graph = phase.graph();
        this.amplitudes = amplitudes;
        this.phase = phase;
        axes = graph.variables().size();
        this.count = count;
        inputs = new double[graph.variables().size()][count];
        factors = Expansion.factors(amplitudes);
        arguments = new Program(graph, fastArguments()).evaluator(count);
    }

    /** Whether a formula has a factor that may be split into waves. */
    public static boolean hasFactors(Expr formula) {
        return !Expansion.factors(List.of(formula)).isEmpty();
    }

    /** The amplitude of each wave by its phase, where every oscillating factor runs fast. */
    public static Map<Expr, Expr> asymptotic(Expr amplitude, Expr phase) {
        Map<Expr, Map<PhaseSum, Expr>> split = new HashMap<>();
        Expansion.factors(List.of(amplitude))
                .forEach(factor -> split.put(factor.node(), factor.waves(Factor.Form.WAVES)));
        Map<Expr, Expr> waves = new LinkedHashMap<>();
        Expansion.of(amplitude, split)
                .forEach((own, part) ->
                        waves.merge(own.plus(PhaseSum.of(phase)).toExpr(phase.graph()), part, Expr::plus));
        return waves;
    }

    /** The nodes that are evaluated as they stand, however fast they oscillate: those below any other than a sum or product. */
    public static List<Expr> unsplit(List<Expr> amplitudes, Expr phase) {
        Set<Expr> reached = new HashSet<>(amplitudes);
        List<Expr> roots = new ArrayList<>(List.of(phase));
        List<Expr> order = phase.graph().below(amplitudes);
        for (int k = order.size() - 1; k >= 0; k--) {
            Expr node = order.get(k);
            if (reached.contains(node)) {
                List<Expr> operands = Expansion.operands(node);
                reached.addAll(operands);
                node.arguments().stream()
                        .filter(argument -> !operands.contains(argument))
                        .forEach(roots::add);
                if (node.op() == Op.TAN
                        || (node.op() == Op.SUBTRACT && node.argument(1).op() == Op.FLOOR)) {
                    roots.add(node);
                }
            }
        }
        return phase.graph().below(roots);
    }

    /** The formulas that drive the oscillating factors. */
    public List<Expr> fastArguments() {
        List<Expr> all = new ArrayList<>();
        factors.forEach(factor -> all.add(factor.argument()));
        return all;
    }

    public int amplitudes() {
        return amplitudes.size();
    }

    /** The values of a variable at the panel's points, to be written before {@link #sample}. */
    public double[] input(int variable) {
        return inputs[variable];
    }

    /** The waves on the panel. Two panels get the same list exactly if their waves have the same formulas. */
    public List<Wave> sample() {
        List<Factor.Form> forms = factors.isEmpty() ? List.of() : forms();
        Compiled compiled = programs.get(forms);
        if (compiled == null) {
            if (programs.size() == MAX_PROGRAMS) {
                programs.clear();
            }
            compiled = compile(forms);
            programs.put(forms, compiled);
        }
        run(compiled.evaluator());
        mended = compiled.evaluator().mended();
        return compiled.waves();
    }

    /** How many values of the last panel took wide arithmetic. */
    public int mended() {
        return mended;
    }

    private List<Factor.Form> forms() {
        run(arguments);
        List<Factor.Form> forms = new ArrayList<>(factors.size());
        for (int f = 0; f < factors.size(); f++) {
            double[] z = arguments.re(f);
            double min = z[0];
            double max = z[0];
            for (int p = 1; p < count; p++) {
                min = Math.min(min, z[p]);
                max = Math.max(max, z[p]);
            }
            forms.add(factors.get(f).form(min, max));
        }
        return forms;
    }

    private Compiled compile(List<Factor.Form> forms) {
        Map<Expr, Map<PhaseSum, Expr>> split = new HashMap<>();
        for (int f = 0; f < factors.size(); f++) {
            if (forms.get(f) != Factor.Form.WHOLE) {
                split.put(factors.get(f).node(), factors.get(f).waves(forms.get(f)));
            }
        }
        List<Expr> outputs = new ArrayList<>();
        List<Wave> waves = new ArrayList<>();
        if (split.isEmpty()) {
            waves.add(new Wave(phase, amplitudes, axes, outputs));
        } else {
            Map<PhaseSum, List<Expr>> byPhase = new LinkedHashMap<>();
            List<Expr> zeros = Collections.nCopies(amplitudes.size(), graph.constant(0));
            for (int r = 0; r < amplitudes.size(); r++) {
                for (Map.Entry<PhaseSum, Expr> wave :
                        Expansion.of(amplitudes.get(r), split).entrySet()) {
                    byPhase.computeIfAbsent(wave.getKey(), p -> new ArrayList<>(zeros))
                            .set(r, wave.getValue());
                }
            }
            PhaseSum common = PhaseSum.of(phase);
            byPhase.forEach((own, parts) -> waves.add(new Wave(own.plus(common).toExpr(graph), parts, axes, outputs)));
        }
        Evaluator evaluator = new Program(graph, outputs).evaluator(count);
        waves.forEach(wave -> wave.readFrom(evaluator));
        return new Compiled(evaluator, waves);
    }

    private void run(Evaluator evaluator) {
        for (int v = 0; v < inputs.length; v++) {
            System.arraycopy(inputs[v], 0, evaluator.input(v), 0, count);
        }
        evaluator.run(count);
    }
}
