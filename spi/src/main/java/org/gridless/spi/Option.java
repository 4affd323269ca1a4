package org.gridless.spi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.gridless.api.field.Formula;

/**
 * Marks a component of a {@link Part} as an option. {@code endDerivatives} is written {@code end-derivatives}.
 *
 * <p>Its type is {@code int}, {@code long}, {@code double}, {@code boolean}, {@code String}, an enum, {@link Formula},
 * {@link Entry} (the part reads it itself), a type of part, a record with an {@link Inline} part, a {@code List} of these, or {@code OptionalInt}, {@code
 * OptionalDouble} or {@code Optional}, which are empty when the value is {@code auto}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Option {
    /** What it sets, in a sentence. */
    String doc();

    /** The default as in a problem file, such as {@code 16} or <code>{name: mls, degree: 2}</code>; empty if none. */
    String byDefault() default "";
}
