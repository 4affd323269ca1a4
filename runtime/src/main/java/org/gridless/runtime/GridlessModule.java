package org.gridless.runtime;

import com.google.inject.AbstractModule;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import java.util.List;
import java.util.concurrent.Executor;
import org.gridless.api.InputException;
import org.gridless.runtime.internal.Host;
import org.gridless.runtime.internal.Registry;
import org.gridless.runtime.internal.Wiring;
import org.gridless.spi.Plugin;
import org.jspecify.annotations.Nullable;

/**
 * Binds {@link Gridless}, as a singleton, in an application's own injector. Parts then take their services from that
 * injector, and any {@link Plugin} installed in it counts. Immutable.
 *
 * <pre>{@code
 * Injector injector = Guice.createInjector(GridlessModule.discover().withExecutor(Key.get(Executor.class)), ownModule);
 * }</pre>
 */
public final class GridlessModule extends AbstractModule {
    private final List<Plugin> plugins;
    private final @Nullable Key<? extends Executor> executor;

    private GridlessModule(List<? extends Plugin> plugins, @Nullable Key<? extends Executor> executor) {
        this.plugins = List.copyOf(plugins);
        this.executor = executor;
    }

    /**
     * With the plugins that this thread's class loader sees.
     *
     * @throws InputException if one cannot be loaded
     */
    public static GridlessModule discover() {
        return discover(Thread.currentThread().getContextClassLoader());
    }

    /** With the plugins that a class loader sees; see {@link #discover()}. */
    public static GridlessModule discover(ClassLoader loader) {
        return of(Registry.plugins(loader));
    }

    /** With these plugins, and those that the application installs itself. */
    public static GridlessModule of(List<? extends Plugin> plugins) {
        return new GridlessModule(plugins, null);
    }

    /** A copy whose solves run their parallel work on the executor that the application binds to this key. */
    public GridlessModule withExecutor(Key<? extends Executor> key) {
        return new GridlessModule(plugins, key);
    }

    @Override
    protected void configure() {
        install(Wiring.module(plugins));
        Provider<Injector> injector = getProvider(Injector.class);
        Provider<? extends Executor> threads = executor == null ? Host.DEFAULT::executor : getProvider(executor);
        Provider<Gridless> gridless =
                () -> Gridless.of(new Registry(injector.get())).withExecutor(threads.get());
        bind(Gridless.class).toProvider(gridless).asEagerSingleton();
    }
}
