package org.gridless.api.field;

import java.util.Arrays;

/**
 * Values and partial derivatives of several functions at a batch of points, one array a derivative. Function {@code
 * f} at point {@code p} is entry {@code f * count() + p}. A buffer: it belongs to one thread, and only grows.
 */
public final class Jets {
    private double[][] parts = new double[0][];
    private int functions;
    private int count;

    /** Sets the shape. What the arrays then hold is undefined until it is written. */
    public void resize(int newFunctions, int newCount) {
        functions = newFunctions;
        count = newCount;
    }

    /** The number of functions: the components of a field, or the local functions of a basis. */
    public int functions() {
        return functions;
    }

    /** The number of points. */
    public int count() {
        return count;
    }

    /** The real parts of a derivative, to read or write. */
    public double[] re(Partial partial) {
        return part(2 * partial.index());
    }

    /** The imaginary parts of a derivative, to read or write; only a complex field writes them. */
    public double[] im(Partial partial) {
        return part(2 * partial.index() + 1);
    }

    private double[] part(int slot) {
        if (slot >= parts.length) {
            int old = parts.length;
            parts = Arrays.copyOf(parts, slot + 2);
            Arrays.fill(parts, old, parts.length, new double[0]);
        }
        if (parts[slot].length < functions * count) {
            parts[slot] = new double[functions * count];
        }
        return parts[slot];
    }
}
