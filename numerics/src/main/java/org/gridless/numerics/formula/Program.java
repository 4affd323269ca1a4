package org.gridless.numerics.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gridless.api.Complex;
import org.jspecify.annotations.Nullable;

/** Some formulas of one graph, as a list of steps on registers. Immutable; each thread needs its own evaluator. */
public final class Program {
    /** One operation: which registers it reads and writes, and which arguments are complex. */
    record Step(Expr node, Op op, int target, int[] sources, boolean complex) {}

    final Step[] steps;
    final int[] outputs;
    final Map<Integer, Complex> constants = new HashMap<>();
    final BitSet complexRegisters = new BitSet();
    final int registers;
    final boolean branches;
    final int variables;
    final @Nullable Checks checks;

    /** Compiles formulas together, so that what they share is evaluated once. */
    public Program(Graph graph, List<Expr> formulas) {
        this(graph.below(formulas), graph.variables().size(), formulas, true, graph.keepsSmallResults());
    }

    private Program(List<Expr> order, int variables, List<Expr> formulas, boolean checked, boolean relative) {
        this.variables = variables;
        int nodes = order.isEmpty() ? 0 : order.get(order.size() - 1).id() + 1;
        int[] lastUse = new int[nodes];
        for (Expr node : order) {
            node.arguments().forEach(argument -> lastUse[argument.id()] = node.id());
        }
        formulas.forEach(formula -> lastUse[formula.id()] = Integer.MAX_VALUE);

        int[] register = new int[nodes];
        Deque<Integer> freeReal = new ArrayDeque<>();
        Deque<Integer> freeComplex = new ArrayDeque<>();
        List<Step> list = new ArrayList<>();
        int used = variables;
        for (Expr node : order) {
            if (node.op() == Op.VARIABLE) {
                register[node.id()] = node.id();
                continue;
            }
            Deque<Integer> free = node.isComplex() ? freeComplex : freeReal;
            int target = node.isConstant() || free.isEmpty() ? used++ : free.pop();
            register[node.id()] = target;
            complexRegisters.set(target, node.isComplex());
            if (node.isConstant()) {
                constants.put(target, node.value());
                continue;
            }
            int[] sources = new int[node.arguments().size()];
            boolean complex = node.isComplex();
            for (int k = 0; k < sources.length; k++) {
                Expr argument = node.argument(k);
                sources[k] = register[argument.id()];
                complex |= argument.isComplex();
                if (lastUse[argument.id()] == node.id() && !argument.arguments().isEmpty()) {
                    (argument.isComplex() ? freeComplex : freeReal).push(sources[k]);
                    lastUse[argument.id()] = -1;
                }
            }
            list.add(new Step(node, node.op(), target, sources, complex));
        }
        steps = list.toArray(Step[]::new);
        registers = used;
        branches = list.stream().anyMatch(step -> step.op() == Op.WHERE);
        outputs = new int[formulas.size()];
        Arrays.setAll(outputs, k -> register[formulas.get(k).id()]);
        checks = checked ? Checks.of(steps, variables, formulas, relative) : null;
    }

    /** The last of some nodes, which stand arguments first, in plain doubles. */
    static Program unchecked(List<Expr> order, int variables) {
        return new Program(order, variables, List.of(order.get(order.size() - 1)), false, false);
    }

    /** Compiles one or more formulas. */
    public static Program of(Expr... formulas) {
        return new Program(formulas[0].graph(), List.of(formulas));
    }

    /** A workspace for batches of up to this many points; a few hundred keep it in the cache. */
    public Evaluator evaluator(int capacity) {
        return new Evaluator(this, capacity);
    }

    /** The number of operations that one evaluation takes. */
    public int size() {
        return steps.length;
    }
}
