package org.gridless.spi;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import java.util.ServiceLoader;
import org.gridless.api.Method;

/**
 * The entry point of a jar that offers kinds, methods or parts. It is found by {@link ServiceLoader}, and may bind
 * further services for its parts as any Guice module does.
 *
 * <pre>
 * &#64;AutoService(Plugin.class)
 * public final class SimpsonPlugin extends Plugin {
 *     &#64;Override protected void configure() { add(Integrator.Factory.class, Simpson.class); }
 * }
 * </pre>
 */
public abstract class Plugin extends AbstractModule {
    /** For subclasses. */
    protected Plugin() {}

    @Override
    protected abstract void configure();

    /** Offers a part. Any interface can be a type of part: an option of that type then takes the part's name. */
    protected final <T> void add(Class<T> type, Class<? extends T> part) {
        offer(type, "", part);
    }

    /** Offers a kind of problem. */
    protected final void addKind(Class<? extends Kind<?, ?>> kind) {
        offer(Kind.class, "", kind);
    }

    /** Offers a method for the kind of this name, which may come from another plugin. */
    protected final void addMethod(String kind, Class<? extends Method<?, ?>> method) {
        offer(Method.class, kind, method);
    }

    private void offer(Class<?> type, String kind, Class<?> implementation) {
        Multibinder.newSetBinder(binder(), Offer.class)
                .addBinding()
                .toInstance(new Offer(type, kind, implementation, getClass()));
    }
}
