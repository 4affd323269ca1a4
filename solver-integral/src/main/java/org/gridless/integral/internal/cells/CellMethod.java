package org.gridless.integral.internal.cells;

import org.gridless.api.InputException;
import org.gridless.api.Run;
import org.gridless.api.integral.IntegralSolution;
import org.gridless.integral.internal.model.Model;

/** x. */
public final class CellMethod { public static IntegralSolution solve(Model m, Run r) { throw new InputException("", "later"); } }
