package org.gridless.spi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.gridless.api.Choice;
import org.gridless.api.InputException;

/**
 * Marks a record as a part that users choose by name. Its {@link Option} and {@link Options} components come from a problem file or a
 * {@link Choice}, the others from Guice. Its constructor checks the options, and throws {@link InputException} with the
 * option's name as the key.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Part {
    /** Lower-case, with hyphens. */
    String name();

    /** What it is and where it comes from, in a sentence or two. */
    String doc();
}
