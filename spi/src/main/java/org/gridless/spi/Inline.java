package org.gridless.spi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the component of a record that holds a part, whose name and options are written in one map with the record's own
 * options. Such a record may be the type of an {@link Option}.
 *
 * <pre>
 * // {name: matern, order: 1.5, sill: 2}
 * record Model(&#64;Inline RadialKernel kernel, &#64;Option(doc = "The variance.") double sill) {}
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Inline {}
