package org.gridless.numerics.saved;

import org.gridless.api.InputException;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;

/** A function that can be written as data. */
public interface Savable {
    /**
     * Adds its entries.
     *
     * @throws InputException with the reason, if this one cannot be saved after all
     */
    void save(Archive out);

    /** A kind that reads what its solutions have saved. */
    interface Reader {
        /**
         * The function, which is also a {@link Solution}.
         *
         * @throws InputException if an entry is wrong
         */
        Field load(Archive in, int dimension);
    }
}
