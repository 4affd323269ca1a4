package org.gridless.runtime.internal;

import com.google.inject.CreationException;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.multibindings.Multibinder;
import com.google.inject.spi.Element;
import com.google.inject.spi.ElementSource;
import com.google.inject.spi.Elements;
import com.google.inject.spi.Message;
import com.google.inject.util.Modules;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Collectors;
import org.gridless.api.InputException;
import org.gridless.numerics.formula.FormulaField;
import org.gridless.numerics.formula.Graph;
import org.gridless.numerics.method.StockGeometry;
import org.gridless.numerics.method.StockSolvers;
import org.gridless.numerics.report.StockFieldFiles;
import org.gridless.spi.Enclosures;
import org.gridless.spi.FieldFiles;
import org.gridless.spi.Formulas;
import org.gridless.spi.Geometry;
import org.gridless.spi.Offer;
import org.gridless.spi.Plugin;
import org.gridless.spi.Solvers;

/** Finds plugins and joins them in one Guice module. Every failure names the jar that is to blame. */
public final class Wiring {
    private static final String SERVICES = "META-INF/services/" + Plugin.class.getName();

    private Wiring() {}

    static List<Plugin> discover(ClassLoader loader) {
        List<Plugin> plugins = new ArrayList<>();
        try {
            ServiceLoader.load(Plugin.class, loader).forEach(plugins::add);
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new InputException("", unloadable(loader, e));
        }
        plugins.sort(Comparator.comparing(plugin -> plugin.getClass().getName()));
        return plugins;
    }

    /** The jar or folder that holds a list of plugins. */
    public static String jarOf(URL services) {
        return Blame.place(services).replaceAll("!?/" + SERVICES + "$", "");
    }

    /** The classes that a service file lists. */
    public static List<String> providers(URL services) throws IOException {
        java.net.URLConnection connection = services.openConnection();
        connection.setUseCaches(false);
        try (InputStream in = connection.getInputStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.replaceAll("#.*", "").strip())
                    .filter(line -> !line.isEmpty())
                    .toList();
        }
    }

    /** ServiceLoader does not say which jar listed the class that failed, so the lists are read again. */
    private static String unloadable(ClassLoader loader, Error failure) {
        Throwable cause = failure.getCause() instanceof ClassNotFoundException || failure.getCause() == null
                ? failure
                : failure.getCause();
        try {
            for (URL services : Collections.list(loader.getResources(SERVICES))) {
                for (String name : providers(services)) {
                    if (!starts(name, loader)) {
                        return "the plugin " + name + " (" + jarOf(services) + ") cannot be loaded: "
                                + Blame.reason(cause);
                    }
                }
            }
        } catch (IOException e) {
            return "a list of plugins cannot be read: " + e.getMessage();
        }
        return "a plugin cannot be loaded: " + Blame.reason(cause);
    }

    private static boolean starts(String name, ClassLoader loader) {
        try {
            return Class.forName(name, true, loader).getConstructor().newInstance() instanceof Plugin;
        } catch (ReflectiveOperationException | LinkageError e) {
            return false;
        }
    }

    /** The plugins, and the services that every part may ask for. */
    public static com.google.inject.Module module(List<? extends Plugin> plugins) {
        List<com.google.inject.Module> modules = new ArrayList<>();
        plugins.forEach(plugin -> modules.add(configured(plugin)));
        Formulas formulas = (formula, key, order, variables) ->
                new FormulaField(List.of(new Graph(variables).parse(formula, key)), order);
        modules.add(binder -> {
            // An application may install a plugin that is discovered too.
            Multibinder.newSetBinder(binder, Offer.class).permitDuplicates();
            binder.bind(Formulas.class).toInstance(formulas);
            binder.bind(Enclosures.class).toInstance(new FormulaEnclosures());
            binder.bind(Geometry.class).toInstance(new StockGeometry());
            binder.bind(Solvers.class).toInstance(new StockSolvers());
            binder.bind(FieldFiles.class).toInstance(new StockFieldFiles());
        });
        return Modules.combine(modules);
    }

    /** Runs a plugin's configure apart from the others. An injector would log its failure to standard error. */
    private static com.google.inject.Module configured(Plugin plugin) {
        String head = "the plugin " + Blame.origin(plugin.getClass()) + " cannot be configured: ";
        List<Element> elements;
        try {
            elements = Elements.getElements(plugin);
        } catch (LinkageError | AssertionError | StackOverflowError e) {
            throw new InputException("", head + Blame.reason(e));
        }
        for (Element element : elements) {
            if (element instanceof Message message) {
                throw new InputException("", head + reason(message));
            }
        }
        return Elements.getModule(elements);
    }

    static Injector injector(List<? extends Plugin> plugins) {
        try {
            return Guice.createInjector(module(plugins));
        } catch (CreationException e) {
            Message first = e.getErrorMessages().iterator().next();
            Set<String> modules = new HashSet<>();
            for (Object source : first.getSources()) {
                if (source instanceof ElementSource element) {
                    modules.addAll(element.getModuleClassNames());
                }
            }
            modules.retainAll(
                    plugins.stream().map(plugin -> plugin.getClass().getName()).toList());
            // Guice knows no module for some mistakes; every third party's plugin is then a suspect.
            String culprits = plugins.stream()
                    .map(Plugin::getClass)
                    .filter(type -> modules.isEmpty() ? !Stock.owns(type.getName()) : modules.contains(type.getName()))
                    .map(Blame::origin)
                    .collect(Collectors.joining(" or "));
            throw new InputException("", "the plugin " + culprits + " cannot be wired: " + reason(first));
        }
    }

    static String reason(Message message) {
        return message.getCause() == null
                ? message.getMessage().lines().findFirst().orElse("")
                : Blame.reason(message.getCause());
    }
}
