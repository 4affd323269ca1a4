package org.gridless.spi;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a component of a {@link Part} as a group of options, which several parts may share. Its type is a record whose
 * components are read like those of a part. Users see its options as the part's own, and never the component's name.
 *
 * <pre>
 * record Panels(&#64;Option(doc = "Points on a panel.", byDefault = "16") int points) {}
 *
 * &#64;Part(name = "fine", doc = "Long panels.")
 * record Fine(&#64;Options(defaults = "points: 32") Panels panels) implements Integrator.Factory { ... }
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Options {
    /** The defaults that differ from the group's own, each as {@code name: value}. */
    String[] defaults() default {};
}
