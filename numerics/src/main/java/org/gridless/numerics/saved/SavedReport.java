package org.gridless.numerics.saved;

import org.gridless.api.field.Points;
import org.gridless.spi.Entry;
import org.gridless.spi.Results;
import org.gridless.spi.output.Figure;
import org.gridless.spi.output.Table;

/** A loaded function that reports itself as its own kind would, under the names of its columns. */
public interface SavedReport {
    /** Its results for the keys {@code evaluate} and {@code derivatives}; without the first, at these points. */
    Results results(Entry wishes, Points byDefault);

    /** Those results as a table. */
    Table table(Entry wishes, Results results);

    /** Its curve or map. */
    Figure figure();
}
