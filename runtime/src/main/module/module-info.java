/**
 * The entry point of Gridless. Its other jars and Guice are automatic modules, which cannot say what they need, so this
 * one requires their libraries for them.
 */
@SuppressWarnings({"module", "requires-automatic", "requires-transitive-automatic"})
open module org.gridless.runtime {
    requires transitive com.google.guice;
    requires transitive org.gridless.api;
    requires transitive org.gridless.spi;
    requires com.google.common;
    requires jakarta.inject;
    requires java.logging;
    requires ojalgo;
    requires org.apache.commons.numbers.complex;
    requires org.apache.commons.numbers.gamma;
    requires org.gridless.numerics;
    requires org.snakeyaml.engine;
    requires static org.jspecify;

    exports org.gridless.runtime;
    exports org.gridless.runtime.internal to
            org.gridless.cli,
            org.gridless.spark;
    exports org.gridless.runtime.internal.sweep to
            org.gridless.cli,
            org.gridless.spark;
    exports org.gridless.runtime.internal.text to
            org.gridless.cli,
            org.gridless.spark;

    uses org.gridless.spi.Plugin;
}
