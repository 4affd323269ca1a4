package org.gridless.integral.internal.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gridless.api.InputException;
import org.gridless.numerics.formula.Graph;

/**
 * The variables of an equation's graph: the point, the point of integration, the offset from the first to the second,
 * the states (each real unknown and its derivatives) and the slots (sums of integrals). Time is the last axis. A
 * complex unknown is two real fields, the real part first. Immutable.
 */
public final class Layout {
    private final int space;
    private final int axes;
    private final int parts;
    private final int[] firstState;
    private final int slots;

    /** A layout for unknowns with derivatives up to these orders, and for this many complex or real sums. */
    Layout(int space, boolean timed, boolean complex, int[] orders, int sums) {
        this.space = space;
        axes = space + (timed ? 1 : 0);
        parts = complex ? 2 : 1;
        firstState = new int[parts * orders.length + 1];
        for (int f = 0; f < fields(); f++) {
            firstState[f + 1] = firstState[f] + orders[f / parts] + 1;
        }
        slots = parts * sums;
    }

    /** The number of axes of space. */
    public int space() {
        return space;
    }

    /** The number of axes, time included. */
    public int axes() {
        return axes;
    }

    /** 2 for a complex equation, else 1. */
    public int parts() {
        return parts;
    }

    /** The number of real unknown functions, and of real equations. */
    public int fields() {
        return firstState.length - 1;
    }

    public int states() {
        return firstState[fields()];
    }

    public int slots() {
        return slots;
    }

    /** The highest derivative of a field. */
    public int order(int field) {
        return firstState[field + 1] - firstState[field] - 1;
    }

    public boolean hasDerivatives() {
        return states() > fields();
    }

    public int state(int field, int derivative) {
        return firstState[field] + derivative;
    }

    public int fieldOf(int state) {
        int place = Arrays.binarySearch(firstState, state);
        return place >= 0 ? place : -place - 2;
    }

    public int derivativeOf(int state) {
        return state - firstState[fieldOf(state)];
    }

    /** The variable of the point of integration; that of the point is the axis itself. */
    public int xi(int axis) {
        return axes + axis;
    }

    /** The variable that holds xi - x. */
    public int offset(int axis) {
        return 2 * axes + axis;
    }

    /** The variable of a state; the slots follow the states. */
    public int unknown(int stateOrSlot) {
        return 3 * axes + stateOrSlot;
    }

    public int variables() {
        return unknown(states() + slots);
    }

    /** A graph over these variables. */
    Graph graph() {
        if (variables() > Long.SIZE) {
            throw new InputException(
                    "equations",
                    "too many fields, derivatives and named terms: with one sum for each equation there are "
                            + (states() + slots) + " real ones, and the limit is " + (Long.SIZE - 3 * axes));
        }
        return new Graph(IntStream.range(0, variables()).mapToObj(k -> "v" + k).toArray(String[]::new));
    }
}
