package org.gridless.runtime.internal;

import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;
import java.util.Collection;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.gridless.api.InputException;
import org.gridless.api.NotSolvedException;
import org.gridless.runtime.PluginException;
import org.gridless.spi.Offer;

/** Traces a failure to the plugin whose code raised it. Immutable. */
final class Blame {
    private final List<Class<?>> plugins;

    Blame(Collection<Offer> offers) {
        plugins = offers.stream().<Class<?>>map(Offer::plugin).distinct().toList();
    }

    /** Does some work, and turns what a third party's plugin throws into a {@link PluginException}. */
    <T> T guard(Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException | NotSolvedException | CancellationException | PluginException e) {
            throw e;
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            for (StackTraceElement frame : e.getStackTrace()) {
                String name = frame.getClassName();
                // Beyond these lie the caller, or whoever called the user's own lambda.
                if (name.equals(Blame.class.getName()) || name.startsWith("org.gridless.api.field.Lambdas")) {
                    break;
                }
                for (Class<?> plugin : plugins) {
                    if (!Stock.owns(name) && ships(plugin, name)) {
                        throw failure(plugin, " in " + frame, e);
                    }
                }
            }
            throw e;
        }
    }

    static PluginException failure(Class<?> plugin, String where, Throwable cause) {
        return new PluginException("the plugin " + origin(plugin) + " failed" + where + ": " + reason(cause), cause);
    }

    private static boolean ships(Class<?> plugin, String className) {
        try {
            String jar = jar(Class.forName(className, false, plugin.getClassLoader()));
            return !jar.isEmpty() && jar.equals(jar(plugin));
        } catch (ClassNotFoundException | LinkageError e) {
            return false;
        }
    }

    /** A plugin's class and its jar. */
    static String origin(Class<?> plugin) {
        return plugin.getName() + (jar(plugin).isEmpty() ? "" : " (" + jar(plugin) + ")");
    }

    private static String jar(Class<?> type) {
        CodeSource source = type.getProtectionDomain().getCodeSource();
        return source == null || source.getLocation() == null ? "" : place(source.getLocation());
    }

    static String place(URL url) {
        return java.net.URLDecoder.decode(url.getPath().replace("+", "%2B"), StandardCharsets.UTF_8)
                .replaceFirst("^file:", "");
    }

    /** What went wrong, with the remedy where the JVM's words hide it. */
    static String reason(Throwable cause) {
        if (cause instanceof ExceptionInInitializerError && cause.getCause() != null) {
            return reason(cause.getCause());
        }
        if (cause instanceof NoClassDefFoundError && cause.getCause() instanceof ClassNotFoundException missing) {
            return "it needs the class " + missing.getMessage() + "; put the jar that holds it beside the plugin";
        }
        if (cause instanceof IncompatibleClassChangeError) {
            return cause + "; it may be built for a later release of Gridless";
        }
        return cause instanceof ServiceConfigurationError ? String.valueOf(cause.getMessage()) : cause.toString();
    }
}
